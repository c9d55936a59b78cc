package java.nio.file.attribute;

import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/** A file's time stamp. */
public final class FileTime implements Comparable<FileTime> {
    private final Instant time;

    private FileTime(Instant time) {
        this.time = Objects.requireNonNull(time);
    }

    public static FileTime from(Instant time) {
        return new FileTime(time);
    }

    public static FileTime from(long value, TimeUnit unit) {
        return from(unit.toSeconds(1) > 0 ? Instant.ofEpochSecond(unit.toSeconds(value))
                                          : Instant.EPOCH.plus(Duration.ofNanos(unit.toNanos(1)).multipliedBy(value)));
    }

    public static FileTime fromMillis(long millis) {
        return from(Instant.ofEpochMilli(millis));
    }

    public long to(TimeUnit unit) {
        return unit.convert(Duration.between(Instant.EPOCH, time));
    }

    public long toMillis() {
        return to(TimeUnit.MILLISECONDS);
    }

    public Instant toInstant() {
        return time;
    }

    @Override
    public int compareTo(FileTime other) {
        return time.compareTo(other.time);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof FileTime stamp && time.equals(stamp.time);
    }

    @Override
    public int hashCode() {
        return time.hashCode();
    }

    @Override
    public String toString() {
        return time.getNano() == 0 ? time.toString() : time.toString().replaceAll("0+Z", "Z");
    }
}
