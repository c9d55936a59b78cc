package java.time;

import java.io.Serializable;
import java.time.format.DateTimeFormatter;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalUnit;
import jtvm.text.CivilTime;

/** A time of day; now() gives it in UTC. */
public final class LocalTime implements Temporal, Comparable<LocalTime>, Serializable {
    private static final long DAY = 86_400_000_000_000L;
    private final long nanos;

    private LocalTime(long nanos) {
        this.nanos = Math.floorMod(nanos, DAY);
    }

    public static LocalTime now() {
        return new LocalTime(CivilTime.inDefaultZone(Instant.now()).toEpochMilli() * 1_000_000);
    }

    public static LocalTime of(int hour, int minute) {
        return of(hour, minute, 0);
    }

    public static LocalTime of(int hour, int minute, int second) {
        return new LocalTime(0)
                .plusHours(checked(hour, "HourOfDay", 23))
                .plusMinutes(checked(minute, "MinuteOfHour", 59))
                .plusSeconds(checked(second, "SecondOfMinute", 59));
    }

    public int getHour() {
        return toSecondOfDay() / 3600;
    }

    public int getMinute() {
        return toSecondOfDay() / 60 % 60;
    }

    public int getSecond() {
        return toSecondOfDay() % 60;
    }

    public int getNano() {
        return (int) (nanos % 1_000_000_000);
    }

    public int toSecondOfDay() {
        return (int) (nanos / 1_000_000_000);
    }

    public long toNanoOfDay() {
        return nanos;
    }

    public LocalTime withNano(int nano) {
        return new LocalTime(nanos - getNano() + nano);
    }

    public LocalTime plusNanos(long amount) {
        return new LocalTime(nanos + Duration.ofNanos(amount).toNanos());
    }

    public LocalTime plusSeconds(long amount) {
        return new LocalTime(nanos + Duration.ofSeconds(amount).toNanos());
    }

    public LocalTime plusMinutes(long amount) {
        return new LocalTime(nanos + Duration.ofMinutes(amount).toNanos());
    }

    public LocalTime plusHours(long amount) {
        return new LocalTime(nanos + Duration.ofHours(amount).toNanos());
    }

    @Override
    public long until(Temporal end, TemporalUnit unit) {
        return (((LocalTime) end).nanos - nanos) / unit.getDuration().toNanos();
    }

    public String format(DateTimeFormatter formatter) {
        return formatter.format(this);
    }

    public boolean isBefore(LocalTime other) {
        return nanos < other.nanos;
    }

    public boolean isAfter(LocalTime other) {
        return nanos > other.nanos;
    }

    @Override
    public int compareTo(LocalTime other) {
        return Long.compare(nanos, other.nanos);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof LocalTime that && nanos == that.nanos;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(nanos);
    }

    @Override
    public String toString() {
        return format(
                        DateTimeFormatter.ofPattern(
                                getSecond() == 0 && getNano() == 0 ? "HH:mm" : "HH:mm:ss"))
                + CivilTime.fraction(getNano());
    }

    private static int checked(int value, String field, int most) {
        if (value < 0 || value > most) {
            throw new DateTimeException(
                    "Invalid value for " + field + " (valid values 0 - " + most + "): " + value);
        }
        return value;
    }
}
