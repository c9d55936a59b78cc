package java.time.format;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.TemporalAccessor;
import java.util.Objects;
import jtvm.text.CivilTime;

/** Turns times into text by a pattern, in UTC. */
public final class DateTimeFormatter {
    private final String pattern;

    private DateTimeFormatter(String pattern) {
        this.pattern = Objects.requireNonNull(pattern);
    }

    public static DateTimeFormatter ofPattern(String pattern) {
        return new DateTimeFormatter(pattern);
    }

    public String format(TemporalAccessor time) {
        if (time instanceof LocalDate date) {
            return date.format(this);
        }
        if (time instanceof LocalDateTime stamp) {
            return stamp.format(this);
        }
        return new CivilTime(
                        time instanceof LocalTime ofDay
                                ? Instant.EPOCH.plusNanos(ofDay.toNanoOfDay())
                                : (Instant) time)
                .format(pattern);
    }
}
