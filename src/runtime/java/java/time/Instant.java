package java.time;

import java.io.Serializable;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAmount;
import java.time.temporal.TemporalUnit;
import jtvm.text.CivilTime;

/** A point in time. */
public final class Instant implements Temporal, Comparable<Instant>, Serializable {
    public static final Instant EPOCH = new Instant(Duration.ZERO);
    final Duration sinceEpoch;

    private Instant(Duration sinceEpoch) {
        this.sinceEpoch = sinceEpoch;
    }

    public static Instant now() {
        return ofEpochMilli(System.currentTimeMillis());
    }

    public static Instant ofEpochMilli(long millis) {
        return EPOCH.plusMillis(millis);
    }

    public static Instant ofEpochSecond(long seconds) {
        return EPOCH.plusSeconds(seconds);
    }

    public static Instant ofEpochSecond(long seconds, long nanos) {
        return new Instant(Duration.ofSeconds(seconds, nanos));
    }

    public long getEpochSecond() {
        return sinceEpoch.getSeconds();
    }

    public int getNano() {
        return sinceEpoch.getNano();
    }

    public long toEpochMilli() {
        return getEpochSecond() * 1000 + sinceEpoch.toMillisPart();
    }

    @Override
    public long until(Temporal end, TemporalUnit unit) {
        return Duration.between(this, end).dividedBy(unit.getDuration());
    }

    public Instant plus(TemporalAmount amount) {
        return new Instant(sinceEpoch.plus((Duration) amount));
    }

    public Instant plus(long amount, TemporalUnit unit) {
        return plus(Duration.of(amount, unit));
    }

    public Instant plusNanos(long amount) {
        return plus(Duration.ofNanos(amount));
    }

    public Instant plusMillis(long amount) {
        return plus(Duration.ofMillis(amount));
    }

    public Instant plusSeconds(long amount) {
        return plus(Duration.ofSeconds(amount));
    }

    public Instant minus(TemporalAmount amount) {
        return new Instant(sinceEpoch.minus((Duration) amount));
    }

    public Instant minus(long amount, TemporalUnit unit) {
        return minus(Duration.of(amount, unit));
    }

    public Instant minusNanos(long amount) {
        return minus(Duration.ofNanos(amount));
    }

    public Instant minusMillis(long amount) {
        return minus(Duration.ofMillis(amount));
    }

    public Instant minusSeconds(long amount) {
        return minus(Duration.ofSeconds(amount));
    }

    public boolean isBefore(Instant other) {
        return compareTo(other) < 0;
    }

    public boolean isAfter(Instant other) {
        return compareTo(other) > 0;
    }

    @Override
    public int compareTo(Instant other) {
        return sinceEpoch.compareTo(other.sinceEpoch);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Instant that && compareTo(that) == 0;
    }

    @Override
    public int hashCode() {
        return sinceEpoch.hashCode();
    }

    @Override
    public String toString() {
        return new CivilTime(this).format("yyyy-MM-dd'T'HH:mm:ss")
                + CivilTime.fraction(getNano())
                + "Z";
    }
}
