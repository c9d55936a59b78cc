package java.time;

import java.io.Serializable;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAdjuster;
import java.time.temporal.TemporalField;
import java.time.temporal.TemporalQueries;
import java.time.zone.ZoneRules;
import jtvm.time.IsoText;
import jtvm.time.Temporals;

/** A fixed distance from Greenwich. */
public final class ZoneOffset
        extends ZoneId implements TemporalAccessor, TemporalAdjuster, Comparable<ZoneOffset>, Serializable {
    private static final int MOST = 18 * 3600;

    public static final ZoneOffset UTC = new ZoneOffset(0);
    public static final ZoneOffset MIN = new ZoneOffset(-MOST);
    public static final ZoneOffset MAX = new ZoneOffset(MOST);

    private final int seconds;

    private ZoneOffset(int seconds) {
        this.seconds = seconds;
    }

    public static ZoneOffset ofTotalSeconds(int seconds) {
        if (seconds < -MOST || seconds > MOST) {
            throw new DateTimeException("Zone offset not in valid range: -18:00 to +18:00");
        }
        return seconds == 0 ? UTC : new ZoneOffset(seconds);
    }

    public static ZoneOffset ofHours(int hours) {
        return ofHoursMinutes(hours, 0);
    }

    public static ZoneOffset ofHoursMinutes(int hours, int minutes) {
        return ofHoursMinutesSeconds(hours, minutes, 0);
    }

    public static ZoneOffset ofHoursMinutesSeconds(int hours, int minutes, int seconds) {
        checkPart("hours", hours, 18);
        checkPart("minutes", minutes, 59);
        checkPart("seconds", seconds, 59);
        if (hours * minutes < 0 || hours * seconds < 0 || minutes * seconds < 0) {
            throw new DateTimeException("Zone offset hours, minutes and seconds must have the same sign");
        }
        return ofTotalSeconds(3600 * hours + 60 * minutes + seconds);
    }

    public static ZoneOffset of(String id) {
        if (id.equals("Z")) {
            return UTC;
        }
        if (!id.matches("[-+](\\d|\\d\\d(\\d\\d){0,2}|\\d\\d(:\\d\\d){1,2})")) {
            throw new DateTimeException("Invalid ID for ZoneOffset, invalid format: " + id);
        }
        String digits = (id.length() == 2 ? "0" : "") + id.substring(1).replace(":", "") + "0000";
        int all = Integer.parseInt(id.charAt(0) + digits.substring(0, 6));
        return ofHoursMinutesSeconds(all / 10_000, all / 100 % 100, all % 100);
    }

    public static ZoneOffset from(TemporalAccessor time) {
        return Temporals.obtain(time, TemporalQueries.offset(), "ZoneOffset");
    }

    public int getTotalSeconds() {
        return seconds;
    }

    @Override
    public String getId() {
        return seconds == 0 ? "Z" : IsoText.offset(seconds);
    }

    @Override
    public ZoneRules getRules() {
        return ZoneRules.of(this);
    }

    @Override
    public boolean isSupported(TemporalField field) {
        return field == ChronoField.OFFSET_SECONDS;
    }

    @Override
    public long getLong(TemporalField field) {
        if (!isSupported(field)) {
            throw Temporals.unsupported(field);
        }
        return seconds;
    }

    @Override
    public Temporal adjustInto(Temporal time) {
        return time.with(ChronoField.OFFSET_SECONDS, seconds);
    }

    @Override
    public int compareTo(ZoneOffset other) {
        return other.seconds - seconds;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof ZoneOffset that && seconds == that.seconds;
    }

    @Override
    public int hashCode() {
        return seconds;
    }

    private static void checkPart(String name, int value, int most) {
        if (value < -most || value > most) {
            throw new DateTimeException("Zone offset " + name + " not in valid range: value " + value
                    + " is not in the range -" + most + " to " + most);
        }
    }
}
