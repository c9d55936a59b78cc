package java.time;

/** Tells the time. */
public interface InstantSource {
    Instant instant();

    static InstantSource system() {
        return Clock.systemUTC();
    }

    static InstantSource fixed(Instant instant) {
        return Clock.fixed(instant, ZoneOffset.UTC);
    }

    default long millis() {
        return instant().toEpochMilli();
    }

    default Clock withZone(ZoneId zone) {
        return new Clock.Derived("SourceClock[" + this + ",", this, zone);
    }
}
