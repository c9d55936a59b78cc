package java.time.temporal;

import java.time.Duration;

/** The standard units of time. A year is estimated as 365.2425 days. */
public enum ChronoUnit implements TemporalUnit {
    NANOS("Nanos", Duration.ofNanos(1)),
    MICROS("Micros", Duration.ofNanos(1000)),
    MILLIS("Millis", Duration.ofMillis(1)),
    SECONDS("Seconds", Duration.ofSeconds(1)),
    MINUTES("Minutes", Duration.ofSeconds(60)),
    HOURS("Hours", Duration.ofSeconds(3_600)),
    HALF_DAYS("HalfDays", Duration.ofSeconds(43_200)),
    DAYS("Days", Duration.ofSeconds(86_400)),
    WEEKS("Weeks", Duration.ofSeconds(604_800)),
    MONTHS("Months", Duration.ofSeconds(2_629_746)),
    YEARS("Years", Duration.ofSeconds(31_556_952)),
    DECADES("Decades", Duration.ofSeconds(315_569_520)),
    CENTURIES("Centuries", Duration.ofSeconds(3_155_695_200L)),
    MILLENNIA("Millennia", Duration.ofSeconds(31_556_952_000L)),
    ERAS("Eras", Duration.ofSeconds(31_556_952_000_000_000L)),
    FOREVER("Forever", Duration.ofSeconds(Long.MAX_VALUE, 999_999_999));

    private final String title;
    private final Duration duration;

    ChronoUnit(String title, Duration duration) {
        this.title = title;
        this.duration = duration;
    }

    @Override
    public Duration getDuration() {
        return duration;
    }

    @Override
    public boolean isDurationEstimated() {
        return !isTimeBased();
    }

    @Override
    public boolean isDateBased() {
        return !isTimeBased() && this != FOREVER;
    }

    @Override
    public boolean isTimeBased() {
        return compareTo(DAYS) < 0;
    }

    @Override
    public boolean isSupportedBy(Temporal time) {
        return time.isSupported(this);
    }

    @Override
    public <R extends Temporal> R addTo(R time, long amount) {
        return (R) time.plus(amount, this);
    }

    @Override
    public long between(Temporal start, Temporal end) {
        return start.until(end, this);
    }

    @Override
    public String toString() {
        return title;
    }
}
