package java.time;

import java.io.Serializable;
import java.util.Objects;
import java.util.function.UnaryOperator;

/** Tells the time, in a zone. */
public abstract class Clock implements InstantSource {
    protected Clock() {}

    public static Clock systemUTC() {
        return system(ZoneOffset.UTC);
    }

    public static Clock systemDefaultZone() {
        return system(ZoneId.systemDefault());
    }

    public static Clock system(ZoneId zone) {
        return new Derived("SystemClock[", Instant::now, zone);
    }

    public static Clock fixed(Instant instant, ZoneId zone) {
        return new Derived("FixedClock[" + instant.toString() + ",", () -> instant, zone);
    }

    public static Clock offset(Clock base, Duration offset) {
        return offset.isZero() ? base : new Shifted("OffsetClock", base, offset, time -> time.plus(offset));
    }

    public static Clock tick(Clock base, Duration tick) {
        if (tick.isNegative()) {
            throw new IllegalArgumentException("Tick duration must not be negative");
        }
        long nanos = tick.toNanos();
        if (nanos % 1_000_000 != 0 && 1_000_000_000 % nanos != 0) {
            throw new IllegalArgumentException("Invalid tick duration");
        }
        if (nanos <= 1) {
            return base;
        }
        return new Shifted("TickClock", base, tick,
                time
                -> nanos % 1_000_000 != 0 ? time.minusNanos(time.getNano() % nanos)
                                          : Instant.ofEpochMilli(time.toEpochMilli()
                                                    - Math.floorMod(time.toEpochMilli(), tick.toMillis())));
    }

    public static Clock tickMillis(ZoneId zone) {
        return tick(system(zone), Duration.ofMillis(1));
    }

    public static Clock tickSeconds(ZoneId zone) {
        return tick(system(zone), Duration.ofSeconds(1));
    }

    public static Clock tickMinutes(ZoneId zone) {
        return tick(system(zone), Duration.ofMinutes(1));
    }

    public abstract ZoneId getZone();

    @Override
    public abstract Clock withZone(ZoneId zone);

    @Override
    public abstract Instant instant();

    @Override
    public long millis() {
        return instant().toEpochMilli();
    }

    /** The library's clocks are equal if they describe themselves alike. */
    private abstract static class Described extends Clock implements Serializable {
        @Override
        public boolean equals(Object other) {
            return other instanceof Described && toString().equals(other.toString());
        }

        @Override
        public int hashCode() {
            return toString().hashCode();
        }
    }

    static final class Derived extends Described {
        private final String opening;
        private final InstantSource source;
        private final ZoneId zone;

        Derived(String opening, InstantSource source, ZoneId zone) {
            this.opening = opening;
            this.source = source;
            this.zone = Objects.requireNonNull(zone, "zone");
        }

        @Override
        public ZoneId getZone() {
            return zone;
        }

        @Override
        public Clock withZone(ZoneId other) {
            return new Derived(opening, source, other);
        }

        @Override
        public Instant instant() {
            return source.instant();
        }

        @Override
        public String toString() {
            return opening + zone + "]";
        }
    }

    private static final class Shifted extends Described {
        private final String kind;
        private final Clock base;
        private final Duration amount;
        private final UnaryOperator<Instant> shift;

        Shifted(String kind, Clock base, Duration amount, UnaryOperator<Instant> shift) {
            this.kind = kind;
            this.base = Objects.requireNonNull(base, "baseClock");
            this.amount = amount;
            this.shift = shift;
        }

        @Override
        public ZoneId getZone() {
            return base.getZone();
        }

        @Override
        public Clock withZone(ZoneId zone) {
            return new Shifted(kind, base.withZone(zone), amount, shift);
        }

        @Override
        public Instant instant() {
            return shift.apply(base.instant());
        }

        @Override
        public String toString() {
            return kind + "[" + base + "," + amount + "]";
        }
    }
}
