package java.time;

import java.io.Serializable;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAdjuster;
import java.time.temporal.TemporalAmount;
import java.time.temporal.TemporalField;
import java.time.temporal.TemporalUnit;
import java.util.Objects;
import jtvm.time.IsoText;
import jtvm.time.Temporals;

/** A point on the time line, in seconds and nanoseconds since 1970. */
public final class Instant implements Temporal, TemporalAdjuster, Comparable<Instant>, Serializable {
    private static final long LEAST = -31_557_014_167_219_200L;
    private static final long MOST = 31_556_889_864_403_199L;
    private static final int BILLION = 1_000_000_000;

    public static final Instant EPOCH = new Instant(0, 0);
    public static final Instant MIN = new Instant(LEAST, 0);
    public static final Instant MAX = new Instant(MOST, BILLION - 1);

    private final long seconds;
    private final int nanos;

    private Instant(long seconds, int nanos) {
        if (seconds < LEAST || seconds > MOST) {
            throw new DateTimeException("Instant exceeds minimum or maximum instant");
        }
        this.seconds = seconds;
        this.nanos = nanos;
    }

    public static Instant now() {
        return ofEpochMilli(System.currentTimeMillis());
    }

    public static Instant now(Clock clock) {
        return clock.instant();
    }

    public static Instant ofEpochMilli(long millis) {
        return ofEpochSecond(millis / 1000, millis % 1000 * 1_000_000);
    }

    public static Instant ofEpochSecond(long seconds) {
        return new Instant(seconds, 0);
    }

    public static Instant ofEpochSecond(long seconds, long nanos) {
        return new Instant(Math.addExact(seconds, Math.floorDiv(nanos, BILLION)), Math.floorMod(nanos, BILLION));
    }

    public static Instant from(TemporalAccessor time) {
        return time instanceof Instant same
                ? same
                : ofEpochSecond(time.getLong(ChronoField.INSTANT_SECONDS), time.get(ChronoField.NANO_OF_SECOND));
    }

    public static Instant parse(CharSequence text) {
        return DateTimeFormatter.ISO_INSTANT.parse(text, Instant::from);
    }

    public long getEpochSecond() {
        return seconds;
    }

    public int getNano() {
        return nanos;
    }

    public long toEpochMilli() {
        return seconds < 0 ? Math.addExact(Math.multiplyExact(seconds + 1, 1000), nanos / 1_000_000 - 1000)
                           : Math.addExact(Math.multiplyExact(seconds, 1000), nanos / 1_000_000);
    }

    public ZonedDateTime atZone(ZoneId zone) {
        return ZonedDateTime.ofInstant(this, zone);
    }

    public OffsetDateTime atOffset(ZoneOffset offset) {
        return OffsetDateTime.ofInstant(this, offset);
    }

    @Override
    public boolean isSupported(TemporalField field) {
        return field instanceof ChronoField own
                ? own == ChronoField.INSTANT_SECONDS || own.getRangeUnit() == ChronoUnit.SECONDS
                : field != null && field.isSupportedBy(this);
    }

    @Override
    public boolean isSupported(TemporalUnit unit) {
        return unit instanceof ChronoUnit own ? own.isTimeBased() || own == ChronoUnit.DAYS
                                              : unit != null && unit.isSupportedBy(this);
    }

    @Override
    public long getLong(TemporalField field) {
        if (!(field instanceof ChronoField own)) {
            return field.getFrom(this);
        }
        Temporals.checkSupported(this, own);
        return own == ChronoField.INSTANT_SECONDS ? seconds : nanos / own.getBaseUnit().getDuration().toNanos();
    }

    @Override
    public Instant with(TemporalField field, long value) {
        if (!(field instanceof ChronoField own)) {
            return field.adjustInto(this, value);
        }
        Temporals.checkSupported(this, own);
        own.checkValidValue(value);
        return own == ChronoField.INSTANT_SECONDS
                ? new Instant(value, nanos)
                : ofEpochSecond(seconds, value * own.getBaseUnit().getDuration().toNanos());
    }

    @Override
    public Instant plus(long amount, TemporalUnit unit) {
        if (!(unit instanceof ChronoUnit own)) {
            return unit.addTo(this, amount);
        }
        Temporals.checkSupported(this, own);
        return shifted(own.getDuration().multipliedBy(amount));
    }

    public Instant truncatedTo(TemporalUnit unit) {
        long ofDay = Math.floorMod(seconds, 86_400) * (long) BILLION + nanos;
        return minusNanos(ofDay % Temporals.truncationNanos(unit));
    }

    @Override
    public Instant with(TemporalAdjuster adjuster) {
        return (Instant) adjuster.adjustInto(this);
    }

    @Override
    public Instant plus(TemporalAmount amount) {
        return (Instant) amount.addTo(this);
    }

    @Override
    public Instant minus(TemporalAmount amount) {
        return (Instant) amount.subtractFrom(this);
    }

    @Override
    public Instant minus(long amount, TemporalUnit unit) {
        return amount == Long.MIN_VALUE ? plus(Long.MAX_VALUE, unit).plus(1, unit) : plus(-amount, unit);
    }

    public Instant plusSeconds(long amount) {
        return shifted(Duration.ofSeconds(amount));
    }

    public Instant minusSeconds(long amount) {
        return shifted(Duration.ofSeconds(amount).negated());
    }

    public Instant plusMillis(long amount) {
        return shifted(Duration.ofMillis(amount));
    }

    public Instant minusMillis(long amount) {
        return shifted(Duration.ofMillis(amount).negated());
    }

    public Instant plusNanos(long amount) {
        return shifted(Duration.ofNanos(amount));
    }

    public Instant minusNanos(long amount) {
        return shifted(Duration.ofNanos(amount).negated());
    }

    @Override
    public long until(Temporal end, TemporalUnit unit) {
        Instant other = from(end);
        if (!(unit instanceof ChronoUnit own)) {
            return unit.between(this, other);
        }
        Temporals.checkSupported(this, own);
        return Duration.between(this, other).dividedBy(own.getDuration());
    }

    @Override
    public Temporal adjustInto(Temporal time) {
        return time.with(ChronoField.INSTANT_SECONDS, seconds).with(ChronoField.NANO_OF_SECOND, nanos);
    }

    public boolean isBefore(Instant other) {
        return compareTo(other) < 0;
    }

    public boolean isAfter(Instant other) {
        return compareTo(other) > 0;
    }

    @Override
    public int compareTo(Instant other) {
        return seconds != other.seconds ? Long.compare(seconds, other.seconds) : nanos - other.nanos;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Instant that && compareTo(that) == 0;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(seconds) + 51 * nanos;
    }

    @Override
    public String toString() {
        return IsoText.instant(seconds, nanos);
    }

    public Duration until(Instant end) {
        return Duration.between(this, Objects.requireNonNull(end, "endExclusive"));
    }

    private Instant shifted(Duration amount) {
        return ofEpochSecond(Math.addExact(seconds, amount.getSeconds()), (long) nanos + amount.getNano());
    }
}
