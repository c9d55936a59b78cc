package jtvm.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.ClosedChannelException;
import java.util.Arrays;
import java.util.Objects;
import jtvm.files.Problem.Failure;

/**
 * An open file with its position, which threads may share. Each operation is one step. The caller's arrays are
 * touched outside the gate, where races on them are seen.
 */
public final class OpenFile {
    /** One that was never open. */
    public static final OpenFile INVALID = new OpenFile((Content) null, Opening.READ, false);

    /** In place of a position: the file's own, which then moves on. */
    static final long CURRENT = -1;

    final Opening opening;
    private final Shared shared;

    /** Decides the exceptions. */
    private final boolean forChannel;

    OpenFile(Content content, Opening opening, boolean forChannel) {
        this(new Shared(content), opening, forChannel);
    }

    private OpenFile(Shared shared, Opening opening, boolean forChannel) {
        this.shared = shared;
        this.opening = opening;
        this.forChannel = forChannel;
    }

    OpenFile forChannel() {
        return new OpenFile(shared, opening, true);
    }

    /** Null once it is closed. Only for the holder of the gate. */
    Content content() {
        return shared.content;
    }

    public boolean isOpen() {
        synchronized (Disk.GATE) {
            return shared.content != null;
        }
    }

    public long length() throws IOException {
        return atomically(true, () -> shared.content.length());
    }

    public long position() throws IOException {
        return atomically(true, () -> opening.appends() ? shared.content.length() : shared.position);
    }

    public void seek(long position) throws IOException {
        atomically(true, () -> shared.position = position);
    }

    public void setLength(long length, boolean mayGrow) throws IOException {
        atomically(opening.writes(), () -> {
            if (length < 0) {
                throw Problem.INVALID.failure();
            }
            if (mayGrow || length < shared.content.length()) {
                shared.content.setLength(length);
            }
            return shared.position = Math.min(shared.position, length);
        });
    }

    /** Empty at the end. */
    byte[] read(long position, int length) throws IOException {
        return atomically(opening.reads(), () -> {
            byte[] bytes = shared.content.read(position == CURRENT ? shared.position : position, length);
            if (position == CURRENT) {
                shared.position += bytes.length;
            }
            return bytes;
        });
    }

    public void write(byte[] bytes, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        if (length > 0) {
            write(Arrays.copyOfRange(bytes, offset, offset + length));
        }
    }

    /** The array must be the library's own. */
    public void write(byte[] bytes) throws IOException {
        write(CURRENT, bytes);
    }

    void write(long position, byte[] bytes) throws IOException {
        atomically(opening.writes(), () -> {
            long at = opening.appends() ? shared.content.length() : position == CURRENT ? shared.position : position;
            if (bytes.length > 0) {
                shared.content.write(at, bytes);
            }
            if (position == CURRENT && !opening.appends()) {
                shared.position = at + bytes.length;
            }
            return null;
        });
    }

    public void close() {
        synchronized (Disk.GATE) {
            if (shared.content != null) {
                shared.content.close();
            }
            shared.content = null;
            shared.position = 0;
        }
    }

    public InputStream input() {
        return new Input();
    }

    public OutputStream output() {
        return new Output();
    }

    private <T> T atomically(boolean isAllowed, Disk.Operation<T> operation) throws IOException {
        try {
            synchronized (Disk.GATE) {
                if (shared.content != null && isAllowed) {
                    return operation.run();
                }
                if (shared.content != null) {
                    throw new IOException("Bad file descriptor");
                }
            }
        } catch (Failure failure) {
            throw new IOException(failure.getMessage());
        }
        throw forChannel ? new ClosedChannelException() : new IOException("Stream Closed");
    }

    /** What a stream shares with its channel. */
    private static final class Shared {
        /** Null once it is closed. */
        Content content;

        long position;

        Shared(Content content) {
            this.content = content;
        }
    }

    private final class Input extends InputStream {
        @Override
        public int read() throws IOException {
            byte[] bytes = OpenFile.this.read(CURRENT, 1);
            return bytes.length == 0 ? -1 : bytes[0] & 0xff;
        }

        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            Objects.checkFromIndexSize(offset, length, target.length);
            if (length == 0) {
                return 0;
            }
            byte[] bytes = OpenFile.this.read(CURRENT, length);
            System.arraycopy(bytes, 0, target, offset, bytes.length);
            return bytes.length == 0 ? -1 : bytes.length;
        }

        /** A file stream can skip past the end, and a channel's cannot. */
        @Override
        public long skip(long count) throws IOException {
            return atomically(true, () -> {
                long skipped = forChannel ? Math.max(-shared.position, Math.min(count, left())) : count;
                if (shared.position + skipped < 0) {
                    throw Problem.INVALID.failure();
                }
                shared.position += skipped;
                return skipped;
            });
        }

        @Override
        public int available() throws IOException {
            return atomically(true, () -> (int) Math.min(left(), Integer.MAX_VALUE));
        }

        @Override
        public void close() {
            OpenFile.this.close();
        }

        private long left() throws Failure {
            return Math.max(0, shared.content.length() - shared.position);
        }
    }

    private final class Output extends OutputStream {
        @Override
        public void write(int value) throws IOException {
            OpenFile.this.write(new byte[] {(byte) value});
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            OpenFile.this.write(bytes, offset, length);
        }

        @Override
        public void close() {
            OpenFile.this.close();
        }
    }
}
