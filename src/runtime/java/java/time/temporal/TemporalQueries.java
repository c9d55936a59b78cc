package java.time.temporal;

import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import jtvm.time.Parsed;

/** The standard queries. Each gives null if there is no answer. */
public final class TemporalQueries {
    private TemporalQueries() {}

    public static TemporalQuery<LocalDate> localDate() {
        return time
                -> time.isSupported(ChronoField.EPOCH_DAY) ? LocalDate.ofEpochDay(time.getLong(ChronoField.EPOCH_DAY))
                                                           : null;
    }

    public static TemporalQuery<LocalTime> localTime() {
        return time
                -> time.isSupported(ChronoField.NANO_OF_DAY)
                ? LocalTime.ofNanoOfDay(time.getLong(ChronoField.NANO_OF_DAY))
                : null;
    }

    public static TemporalQuery<ZoneOffset> offset() {
        return time
                -> time.isSupported(ChronoField.OFFSET_SECONDS)
                ? ZoneOffset.ofTotalSeconds(time.get(ChronoField.OFFSET_SECONDS))
                : null;
    }

    public static TemporalQuery<ZoneId> zoneId() {
        return time
                -> time instanceof ZonedDateTime zoned ? zoned.getZone()
                : time instanceof Parsed parsed        ? parsed.zone()
                                                       : null;
    }

    public static TemporalQuery<ZoneId> zone() {
        return time -> {
            ZoneId zone = time.query(zoneId());
            return zone != null ? zone : time.query(offset());
        };
    }
}
