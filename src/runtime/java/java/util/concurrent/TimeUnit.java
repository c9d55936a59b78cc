package java.util.concurrent;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.vm.Concurrent;

/** A unit of time. */
@Rules(is = Trait.THREAD_SAFE, calls = @Calls(to = {"sleep", "toMillis", "toNanos", "toSeconds"}))
@Concurrent
public enum TimeUnit {
    NANOSECONDS(1),
    MICROSECONDS(1_000),
    MILLISECONDS(1_000_000),
    SECONDS(1_000_000_000),
    MINUTES(60_000_000_000L),
    HOURS(3_600_000_000_000L),
    DAYS(86_400_000_000_000L);
    private final long nanos;

    TimeUnit(long nanos) {
        this.nanos = nanos;
    }

    public long convert(long duration, TimeUnit from) {
        if (from.nanos <= nanos) {
            return duration / (nanos / from.nanos);
        }
        long factor = from.nanos / nanos;
        long most = Long.MAX_VALUE / factor;
        return duration > most
                ? Long.MAX_VALUE
                : duration < -most ? Long.MIN_VALUE : duration * factor;
    }

    public long convert(Duration duration) {
        long seconds = duration.getSeconds();
        long fraction = duration.getNano();
        // Both parts get one sign, so that each rounds towards zero.
        if (seconds < 0 && fraction > 0) {
            seconds++;
            fraction -= SECONDS.nanos;
        }
        long whole = convert(seconds, SECONDS);
        long sum = whole + convert(fraction, NANOSECONDS);
        boolean overflows = whole > 0 ? sum < whole : whole < 0 && sum > whole;
        return !overflows ? sum : whole > 0 ? Long.MAX_VALUE : Long.MIN_VALUE;
    }

    public ChronoUnit toChronoUnit() {
        return switch (this) {
            case NANOSECONDS -> ChronoUnit.NANOS;
            case MICROSECONDS -> ChronoUnit.MICROS;
            case MILLISECONDS -> ChronoUnit.MILLIS;
            case SECONDS -> ChronoUnit.SECONDS;
            case MINUTES -> ChronoUnit.MINUTES;
            case HOURS -> ChronoUnit.HOURS;
            case DAYS -> ChronoUnit.DAYS;
        };
    }

    public static TimeUnit of(ChronoUnit chronoUnit) {
        Objects.requireNonNull(chronoUnit, "chronoUnit");
        for (TimeUnit unit : values()) {
            if (unit.toChronoUnit() == chronoUnit) {
                return unit;
            }
        }
        throw new IllegalArgumentException("No TimeUnit equivalent for " + chronoUnit);
    }

    public long toNanos(long duration) {
        return NANOSECONDS.convert(duration, this);
    }

    public long toMicros(long duration) {
        return MICROSECONDS.convert(duration, this);
    }

    public long toMillis(long duration) {
        return MILLISECONDS.convert(duration, this);
    }

    public long toSeconds(long duration) {
        return SECONDS.convert(duration, this);
    }

    public long toMinutes(long duration) {
        return MINUTES.convert(duration, this);
    }

    public long toHours(long duration) {
        return HOURS.convert(duration, this);
    }

    public long toDays(long duration) {
        return DAYS.convert(duration, this);
    }

    public void sleep(long timeout) throws InterruptedException {
        if (timeout > 0) {
            Vm.sleep(toNanos(timeout));
        }
    }

    public void timedJoin(Thread thread, long timeout) throws InterruptedException {
        if (timeout > 0) {
            thread.join(toMillis(timeout), (int) (toNanos(timeout) % MILLISECONDS.nanos));
        }
    }

    public void timedWait(Object monitor, long timeout) throws InterruptedException {
        if (timeout > 0) {
            Vm.await(monitor, toNanos(timeout), true);
        }
    }
}
