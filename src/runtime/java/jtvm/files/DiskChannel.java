package jtvm.files;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.NonReadableChannelException;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.Arrays;
import java.util.Objects;
import jtvm.util.Checks;

/** The channel of an open file. As in the JDK, a thread that uses it while interrupted closes it. */
public final class DiskChannel extends FileChannel {
    private static final int CHUNK = 8192;

    private final OpenFile file;

    public DiskChannel(OpenFile file) {
        this.file = file.forChannel();
    }

    @Override
    public int read(ByteBuffer target) throws IOException {
        return (int) readAt(OpenFile.CURRENT, target);
    }

    @Override
    public int read(ByteBuffer target, long position) throws IOException {
        return (int) readAt(checked(position), target);
    }

    @Override
    public long read(ByteBuffer[] targets, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, targets.length);
        return readAt(OpenFile.CURRENT, Arrays.copyOfRange(targets, offset, offset + length));
    }

    @Override
    public int write(ByteBuffer source) throws IOException {
        return writeAt(OpenFile.CURRENT, source);
    }

    @Override
    public int write(ByteBuffer source, long position) throws IOException {
        return writeAt(checked(position), source);
    }

    @Override
    public long write(ByteBuffer[] sources, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, sources.length);
        return writeAt(OpenFile.CURRENT, Arrays.copyOfRange(sources, offset, offset + length));
    }

    @Override
    public long position() throws IOException {
        return use().position();
    }

    @Override
    public FileChannel position(long position) throws IOException {
        use().seek(checked(position));
        return this;
    }

    @Override
    public long size() throws IOException {
        return use().length();
    }

    @Override
    public FileChannel truncate(long size) throws IOException {
        if (size < 0) {
            throw new IllegalArgumentException("Negative size");
        }
        useToWrite().setLength(size, false);
        return this;
    }

    @Override
    public void force(boolean metadata) throws IOException {
        use().length();
    }

    @Override
    public long transferTo(long position, long count, WritableByteChannel target) throws IOException {
        Checks.argument(position >= 0 && count >= 0);
        long done = 0;
        while (done < count) {
            ByteBuffer chunk = ByteBuffer.allocate((int) Math.min(CHUNK, count - done));
            if (read(chunk, position + done) <= 0) {
                break;
            }
            done += target.write(chunk.flip());
            if (chunk.hasRemaining()) {
                break;
            }
        }
        return done;
    }

    @Override
    public long transferFrom(ReadableByteChannel source, long position, long count) throws IOException {
        Checks.argument(position >= 0 && count >= 0);
        long done = 0;
        if (position > useToWrite().length()) {
            return 0;
        }
        while (done < count) {
            ByteBuffer chunk = ByteBuffer.allocate((int) Math.min(CHUNK, count - done));
            if (source.read(chunk) <= 0) {
                break;
            }
            done += write(chunk.flip(), position + done);
        }
        return done;
    }

    @Override
    public boolean isOpen() {
        return file.isOpen();
    }

    @Override
    public void close() {
        implCloseChannel();
    }

    @Override
    protected void implCloseChannel() {
        file.close();
    }

    @Override
    public FileLock lock(long position, long size, boolean shared) throws IOException {
        use();
        return tryLock(position, size, shared);
    }

    @Override
    public FileLock tryLock(long position, long size, boolean shared) throws IOException {
        if (shared && !file.opening.reads()) {
            throw new NonReadableChannelException();
        }
        if (!shared && !file.opening.writes()) {
            throw new NonWritableChannelException();
        }
        return new DiskLock(this, file, position, size, shared);
    }

    private long readAt(long position, ByteBuffer... targets) throws IOException {
        if (!file.opening.reads()) {
            throw new NonReadableChannelException();
        }
        int room = remaining(targets);
        byte[] bytes = use().read(position, room);
        int done = 0;
        for (ByteBuffer target : targets) {
            int count = Math.min(target.remaining(), bytes.length - done);
            target.put(bytes, done, count);
            done += count;
        }
        return done == 0 && room > 0 ? -1 : done;
    }

    private int writeAt(long position, ByteBuffer... sources) throws IOException {
        ByteBuffer all = ByteBuffer.allocate(remaining(sources));
        for (ByteBuffer source : sources) {
            all.put(source.duplicate());
        }
        useToWrite().write(position, all.array());
        for (ByteBuffer source : sources) {
            source.position(source.limit());
        }
        return all.capacity();
    }

    private static int remaining(ByteBuffer[] buffers) {
        int total = 0;
        for (ByteBuffer buffer : buffers) {
            total = Math.addExact(total, buffer.remaining());
        }
        return total;
    }

    private static long checked(long position) {
        if (position < 0) {
            throw new IllegalArgumentException("Negative position");
        }
        return position;
    }

    private OpenFile useToWrite() throws IOException {
        if (!file.opening.writes()) {
            throw new NonWritableChannelException();
        }
        return use();
    }

    private OpenFile use() throws IOException {
        if (Thread.currentThread().isInterrupted() && file.isOpen()) {
            file.close();
            throw new ClosedByInterruptException();
        }
        return file;
    }
}
