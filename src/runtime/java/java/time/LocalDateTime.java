package java.time;

import java.io.Serializable;
import java.time.chrono.ChronoLocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalUnit;
import jtvm.text.CivilTime;

/** A date with a time of day, for time stamps; now() gives it in UTC. */
public final class LocalDateTime implements ChronoLocalDateTime, Serializable {
    private final Instant instant;

    private LocalDateTime(Instant instant) {
        this.instant = instant;
    }

    public static LocalDateTime now() {
        return new LocalDateTime(CivilTime.inDefaultZone(Instant.now()));
    }

    public static LocalDateTime of(LocalDate date, LocalTime time) {
        return new LocalDateTime(
                Instant.EPOCH
                        .plus(Duration.ofDays(date.toEpochDay()))
                        .plusNanos(time.toNanoOfDay()));
    }

    public static LocalDateTime of(int year, int month, int day, int hour, int minute) {
        return of(LocalDate.of(year, month, day), LocalTime.of(hour, minute));
    }

    public LocalDate toLocalDate() {
        return LocalDate.ofEpochDay(
                Math.floorDiv(instant.getEpochSecond(), Duration.ofDays(1).toSeconds()));
    }

    public LocalTime toLocalTime() {
        return LocalTime.of(0, 0)
                .plusSeconds(instant.getEpochSecond())
                .plusNanos(instant.getNano());
    }

    public LocalDateTime plusSeconds(long amount) {
        return new LocalDateTime(instant.plus(Duration.ofSeconds(amount)));
    }

    public LocalDateTime plusMinutes(long amount) {
        return new LocalDateTime(instant.plus(Duration.ofMinutes(amount)));
    }

    public LocalDateTime plusHours(long amount) {
        return new LocalDateTime(instant.plus(Duration.ofHours(amount)));
    }

    public LocalDateTime plusDays(long amount) {
        return new LocalDateTime(instant.plus(Duration.ofDays(amount)));
    }

    @Override
    public long until(Temporal end, TemporalUnit unit) {
        return instant.until(((LocalDateTime) end).instant, unit);
    }

    public String format(DateTimeFormatter formatter) {
        return formatter.format(instant);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof LocalDateTime that && instant.equals(that.instant);
    }

    @Override
    public int hashCode() {
        return instant.hashCode();
    }

    @Override
    public String toString() {
        return format(DateTimeFormatter.ofPattern("yyyy-MM-dd'T'")) + toLocalTime();
    }
}
