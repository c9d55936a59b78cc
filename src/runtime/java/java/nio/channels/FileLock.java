package java.nio.channels;

import java.io.IOException;
import java.util.Objects;
import jtvm.util.Checks;

/** A lock on a part of a file, which the whole program holds. It does not make threads wait for each other. */
public abstract class FileLock implements AutoCloseable {
    private final FileChannel channel;
    private final long position;
    private final long size;
    private final boolean shared;

    protected FileLock(FileChannel channel, long position, long size, boolean shared) {
        Checks.argument(position >= 0 && size >= 0 && position + size >= 0);
        this.channel = Objects.requireNonNull(channel);
        this.position = position;
        this.size = size;
        this.shared = shared;
    }

    public final FileChannel channel() {
        return channel;
    }

    public Channel acquiredBy() {
        return channel;
    }

    public final long position() {
        return position;
    }

    public final long size() {
        return size;
    }

    public final boolean isShared() {
        return shared;
    }

    public final boolean overlaps(long start, long length) {
        return start + length > position && position + size > start;
    }

    public abstract boolean isValid();

    public abstract void release() throws IOException;

    @Override
    public final void close() throws IOException {
        release();
    }
}
