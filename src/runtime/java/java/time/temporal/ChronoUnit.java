package java.time.temporal;

import java.time.Duration;

/** The units of time that have a fixed length. */
public enum ChronoUnit implements TemporalUnit {
    NANOS(Duration.ofNanos(1)),
    MICROS(Duration.ofNanos(1000)),
    MILLIS(Duration.ofMillis(1)),
    SECONDS(Duration.ofSeconds(1)),
    MINUTES(Duration.ofMinutes(1)),
    HOURS(Duration.ofHours(1)),
    HALF_DAYS(Duration.ofHours(12)),
    DAYS(Duration.ofDays(1));
    private final Duration length;

    ChronoUnit(Duration length) {
        this.length = length;
    }

    @Override
    public Duration getDuration() {
        return length;
    }

    @Override
    public long between(Temporal start, Temporal end) {
        return start.until(end, this);
    }

    @Override
    public String toString() {
        return this == HALF_DAYS
                ? "HalfDays"
                : name().charAt(0) + name().substring(1).toLowerCase();
    }
}
