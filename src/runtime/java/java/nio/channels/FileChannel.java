package java.nio.channels;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import jtvm.files.Disk;
import jtvm.files.DiskChannel;
import jtvm.files.DiskPath;
import jtvm.files.Opening;

/** A channel to a file. */
public abstract class FileChannel
        implements SeekableByteChannel, GatheringByteChannel, ScatteringByteChannel, InterruptibleChannel {
    private volatile boolean closed;

    protected FileChannel() {}

    public static FileChannel open(Path path, OpenOption... options) throws IOException {
        return open(path, new HashSet<>(Arrays.asList(options)));
    }

    public static FileChannel open(Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
            throws IOException {
        if (attributes.length > 0) {
            throw new UnsupportedOperationException(
                    "'" + attributes[0].name() + "' not supported as initial attribute");
        }
        return new DiskChannel(Disk.open(DiskPath.textOf(path), Opening.of(options), true));
    }

    @Override
    public final long read(ByteBuffer[] targets) throws IOException {
        return read(targets, 0, targets.length);
    }

    @Override
    public final long write(ByteBuffer[] sources) throws IOException {
        return write(sources, 0, sources.length);
    }

    @Override
    public boolean isOpen() {
        return !closed;
    }

    @Override
    public void close() throws IOException {
        if (!closed) {
            closed = true;
            implCloseChannel();
        }
    }

    public abstract int read(ByteBuffer target, long position) throws IOException;

    public abstract int write(ByteBuffer source, long position) throws IOException;

    @Override
    public abstract FileChannel position(long position) throws IOException;

    @Override
    public abstract FileChannel truncate(long size) throws IOException;

    public abstract void force(boolean metadata) throws IOException;

    public abstract long transferTo(long position, long count, WritableByteChannel target) throws IOException;

    public abstract long transferFrom(ReadableByteChannel source, long position, long count) throws IOException;

    public final FileLock lock() throws IOException {
        return lock(0, Long.MAX_VALUE, false);
    }

    public final FileLock tryLock() throws IOException {
        return tryLock(0, Long.MAX_VALUE, false);
    }

    public abstract FileLock lock(long position, long size, boolean shared) throws IOException;

    public abstract FileLock tryLock(long position, long size, boolean shared) throws IOException;

    protected abstract void implCloseChannel() throws IOException;
}
