package java.io;

import java.util.Objects;

/** A reader that can take characters back. */
public class PushbackReader extends FilterReader {
    private char[] buffer;
    private int next;

    public PushbackReader(Reader in) {
        this(in, 1);
    }

    public PushbackReader(Reader in, int size) {
        super(in);
        if (size <= 0) {
            throw new IllegalArgumentException("size <= 0");
        }
        buffer = new char[size];
        next = size;
    }

    @Override
    public int read() throws IOException {
        synchronized (lock) {
            return held() > 0 ? buffer[next++] : in.read();
        }
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
        synchronized (lock) {
            int taken = Math.min(held(), length);
            Objects.checkFromIndexSize(offset, length, target.length);
            System.arraycopy(buffer, next, target, offset, taken);
            next += taken;
            if (taken == length) {
                return taken;
            }
            int more = in.read(target, offset + taken, length - taken);
            return taken == 0 ? more : taken + Math.max(more, 0);
        }
    }

    public void unread(int c) throws IOException {
        unread(new char[] {(char) c});
    }

    public void unread(char[] text) throws IOException {
        unread(text, 0, text.length);
    }

    public void unread(char[] text, int offset, int length) throws IOException {
        synchronized (lock) {
            if (held() + length > buffer.length) {
                throw new IOException("Pushback buffer overflow");
            }
            System.arraycopy(text, offset, buffer, next - length, length);
            next -= length;
        }
    }

    @Override
    public boolean ready() throws IOException {
        synchronized (lock) {
            return held() > 0 || in.ready();
        }
    }

    @Override
    public long skip(long wanted) throws IOException {
        if (wanted < 0) {
            throw new IllegalArgumentException("skip value is negative");
        }
        synchronized (lock) {
            int skipped = (int) Math.min(wanted, held());
            next += skipped;
            return skipped + in.skip(wanted - skipped);
        }
    }

    @Override
    public boolean markSupported() {
        return false;
    }

    @Override
    public void mark(int limit) throws IOException {
        throw new IOException("mark/reset not supported");
    }

    @Override
    public void reset() throws IOException {
        throw new IOException("mark/reset not supported");
    }

    @Override
    public void close() throws IOException {
        synchronized (lock) {
            in.close();
            buffer = null;
        }
    }

    private int held() throws IOException {
        if (buffer == null) {
            throw new IOException("Stream closed");
        }
        return buffer.length - next;
    }
}
