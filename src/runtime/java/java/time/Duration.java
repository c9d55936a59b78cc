package java.time;

import java.io.Serializable;
import java.math.BigInteger;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAmount;
import java.time.temporal.TemporalUnit;
import java.time.temporal.UnsupportedTemporalTypeException;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jtvm.time.IsoText;
import jtvm.time.Temporals;

/** An amount of time in seconds and nanoseconds. */
public final class Duration implements TemporalAmount, Comparable<Duration>, Serializable {
    public static final Duration ZERO = new Duration(0, 0);
    private static final int BILLION = 1_000_000_000;
    private final long seconds;

    /** From zero up to a second, whatever the sign of the duration. */
    private final int nanos;

    private Duration(long seconds, int nanos) {
        this.seconds = seconds;
        this.nanos = nanos;
    }

    public static Duration ofSeconds(long seconds, long nanos) {
        return new Duration(
                Math.addExact(seconds, Math.floorDiv(nanos, BILLION)),
                Math.floorMod(nanos, BILLION));
    }

    public static Duration ofSeconds(long seconds) {
        return new Duration(seconds, 0);
    }

    public static Duration ofMillis(long millis) {
        return ofSeconds(millis / 1000, millis % 1000 * 1_000_000);
    }

    public static Duration ofNanos(long nanos) {
        return ofSeconds(0, nanos);
    }

    public static Duration of(long amount, TemporalUnit unit) {
        if (unit.isDurationEstimated() && unit != ChronoUnit.DAYS) {
            throw new UnsupportedTemporalTypeException("Unit must not have an estimated duration");
        }
        return unit.getDuration().multipliedBy(amount);
    }

    public static Duration ofMinutes(long amount) {
        return ofSeconds(Math.multiplyExact(amount, 60));
    }

    public long toMinutes() {
        return seconds / 60;
    }

    public static Duration ofHours(long amount) {
        return ofSeconds(Math.multiplyExact(amount, 3600));
    }

    public long toHours() {
        return seconds / 3600;
    }

    public static Duration ofDays(long amount) {
        return ofSeconds(Math.multiplyExact(amount, 86_400));
    }

    public long toDays() {
        return seconds / 86_400;
    }

    public static Duration between(Temporal start, Temporal end) {
        if (start instanceof Instant first) {
            Instant last = Instant.from(end);
            return ofSeconds(last.getEpochSecond() - first.getEpochSecond(), last.getNano() - first.getNano());
        }
        long whole = start.until(end, ChronoUnit.SECONDS);
        return ofSeconds(whole, start.plus(whole, ChronoUnit.SECONDS).until(end, ChronoUnit.NANOS));
    }

    public long getSeconds() {
        return seconds;
    }

    public int getNano() {
        return nanos;
    }

    public long toSeconds() {
        return seconds;
    }

    public long toMillis() {
        return isNegative()
                ? -negated().toMillis()
                : Math.addExact(Math.multiplyExact(seconds, 1000), nanos / 1_000_000);
    }

    public long toNanos() {
        return Math.addExact(Math.multiplyExact(seconds, BILLION), nanos);
    }

    public int toHoursPart() {
        return (int) (toHours() % 24);
    }

    public int toMinutesPart() {
        return (int) (toMinutes() % 60);
    }

    public int toSecondsPart() {
        return (int) (seconds % 60);
    }

    public int toMillisPart() {
        return nanos / 1_000_000;
    }

    public boolean isZero() {
        return seconds == 0 && nanos == 0;
    }

    public boolean isPositive() {
        return !isNegative() && !isZero();
    }

    public boolean isNegative() {
        return seconds < 0;
    }

    public Duration negated() {
        return ZERO.minus(this);
    }

    public Duration abs() {
        return isNegative() ? negated() : this;
    }

    public Duration plus(Duration other) {
        return ofSeconds(Math.addExact(seconds, other.seconds), nanos + other.nanos);
    }

    public Duration plusNanos(long amount) {
        return plus(ofNanos(amount));
    }

    public Duration plusMillis(long amount) {
        return plus(ofMillis(amount));
    }

    public Duration plusSeconds(long amount) {
        return plus(ofSeconds(amount));
    }

    public Duration plusMinutes(long amount) {
        return plus(ofMinutes(amount));
    }

    public Duration plusHours(long amount) {
        return plus(ofHours(amount));
    }

    public Duration plusDays(long amount) {
        return plus(ofDays(amount));
    }

    public Duration minus(Duration other) {
        return ofSeconds(Math.subtractExact(seconds, other.seconds), nanos - other.nanos);
    }

    public Duration minusNanos(long amount) {
        return minus(ofNanos(amount));
    }

    public Duration minusMillis(long amount) {
        return minus(ofMillis(amount));
    }

    public Duration minusSeconds(long amount) {
        return minus(ofSeconds(amount));
    }

    public Duration minusMinutes(long amount) {
        return minus(ofMinutes(amount));
    }

    public Duration minusHours(long amount) {
        return minus(ofHours(amount));
    }

    public Duration minusDays(long amount) {
        return minus(ofDays(amount));
    }

    public Duration plus(long amount, TemporalUnit unit) {
        return plus(of(amount, unit));
    }

    public Duration minus(long amount, TemporalUnit unit) {
        return minus(of(amount, unit));
    }

    public Duration multipliedBy(long factor) {
        return ofSeconds(
                Math.addExact(Math.multiplyExact(seconds, factor), factor / BILLION * nanos),
                factor % BILLION * nanos);
    }

    public Duration dividedBy(long divisor) {
        if (divisor == 0) {
            throw new ArithmeticException("Cannot divide by zero");
        }
        BigInteger[] parts =
                exactNanos().divide(BigInteger.valueOf(divisor)).divideAndRemainder(BigInteger.valueOf(BILLION));
        return ofSeconds(parts[0].longValueExact(), parts[1].longValue());
    }

    public long dividedBy(Duration divisor) {
        return exactNanos().divide(divisor.exactNanos()).longValueExact();
    }

    @Override
    public int compareTo(Duration other) {
        return seconds != other.seconds
                ? Long.compare(seconds, other.seconds)
                : nanos - other.nanos;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Duration that && compareTo(that) == 0;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(seconds) + 51 * nanos;
    }

    @Override
    public String toString() {
        Duration size = abs();
        String sign = isNegative() ? "-" : "";
        String text =
                "PT"
                        + (size.toHours() == 0 ? "" : sign + size.toHours() + "H")
                        + (size.toMinutesPart() == 0 ? "" : sign + size.toMinutesPart() + "M");
        if (size.toSecondsPart() == 0 && nanos == 0 && !isZero()) {
            return text;
        }
        return text + sign + size.toSecondsPart() + IsoText.fraction(size.nanos).replaceAll("0+$", "") + "S";
    }

    private BigInteger exactNanos() {
        return BigInteger.valueOf(seconds).multiply(BigInteger.valueOf(BILLION)).add(BigInteger.valueOf(nanos));
    }

    public static Duration from(TemporalAmount amount) {
        Duration sum = ZERO;
        for (TemporalUnit unit : amount.getUnits()) {
            sum = sum.plus(amount.get(unit), unit);
        }
        return sum;
    }

    public static Duration parse(CharSequence text) {
        Matcher parts =
                Pattern.compile("(?i)([-+]?)P(?=.)(?:N)D)?(?:T(?=.)(?:N)H)?(?:N)M)?(?:N)(?:[.,](\\d{0,9}))?S)?)?"
                                        .replace("N", "([-+]?\\d{1,18}"))
                        .matcher(text);
        if (!parts.matches()) {
            throw new DateTimeParseException("Text cannot be parsed to a Duration", text, 0);
        }
        IntToLongFunction part = group -> parts.group(group) == null ? 0 : Long.parseLong(parts.group(group));
        long fraction = parts.group(6) == null ? 0 : Long.parseLong((parts.group(6) + "000000000").substring(0, 9));
        Duration sum = ofDays(part.applyAsLong(2))
                               .plusHours(part.applyAsLong(3))
                               .plusMinutes(part.applyAsLong(4))
                               .plusSeconds(part.applyAsLong(5))
                               .plusNanos(fraction != 0 && parts.group(5).startsWith("-") ? -fraction : fraction);
        return parts.group(1).equals("-") ? sum.negated() : sum;
    }

    public long toDaysPart() {
        return toDays();
    }

    public int toNanosPart() {
        return nanos;
    }

    public Duration withSeconds(long seconds) {
        return new Duration(seconds, nanos);
    }

    public Duration withNanos(int nanos) {
        return new Duration(seconds, ChronoField.NANO_OF_SECOND.checkValidIntValue(nanos));
    }

    public Duration truncatedTo(TemporalUnit unit) {
        Duration step = ofNanos(Temporals.truncationNanos(unit));
        return step.multipliedBy(dividedBy(step));
    }

    @Override
    public List<TemporalUnit> getUnits() {
        return List.of(ChronoUnit.SECONDS, ChronoUnit.NANOS);
    }

    @Override
    public long get(TemporalUnit unit) {
        if (!getUnits().contains(unit)) {
            throw Temporals.unsupported(unit);
        }
        return unit == ChronoUnit.SECONDS ? seconds : nanos;
    }

    @Override
    public Temporal addTo(Temporal time) {
        Temporal moved = seconds == 0 ? time : time.plus(seconds, ChronoUnit.SECONDS);
        return nanos == 0 ? moved : moved.plus(nanos, ChronoUnit.NANOS);
    }

    @Override
    public Temporal subtractFrom(Temporal time) {
        return negated().addTo(time);
    }
}
