package java.io;

import java.util.Objects;
import jtvm.util.Checks;

/** A reader over an array. */
public class CharArrayReader extends Reader {
    protected char[] buf;
    protected int pos;
    protected int markedPos;
    protected int count;

    public CharArrayReader(char[] text) {
        this(text, 0, text.length);
    }

    public CharArrayReader(char[] text, int offset, int length) {
        Checks.argument(offset >= 0 && offset <= text.length && length >= 0 && offset + length >= 0);
        buf = text;
        pos = offset;
        markedPos = offset;
        count = Math.min(offset + length, text.length);
    }

    @Override
    public int read() throws IOException {
        synchronized (lock) {
            return left() > 0 ? buf[pos++] : -1;
        }
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
        synchronized (lock) {
            int taken = Math.min(length, left());
            Objects.checkFromIndexSize(offset, length, target.length);
            System.arraycopy(buf, pos, target, offset, taken);
            pos += taken;
            return taken == 0 && length > 0 ? -1 : taken;
        }
    }

    @Override
    public long skip(long wanted) throws IOException {
        synchronized (lock) {
            int skipped = (int) Math.max(0, Math.min(wanted, left()));
            pos += skipped;
            return skipped;
        }
    }

    @Override
    public boolean ready() throws IOException {
        synchronized (lock) {
            return left() > 0;
        }
    }

    @Override
    public boolean markSupported() {
        return true;
    }

    @Override
    public void mark(int limit) throws IOException {
        synchronized (lock) {
            left();
            markedPos = pos;
        }
    }

    @Override
    public void reset() throws IOException {
        synchronized (lock) {
            left();
            pos = markedPos;
        }
    }

    @Override
    public void close() {
        synchronized (lock) {
            buf = null;
        }
    }

    private int left() throws IOException {
        if (buf == null) {
            throw new IOException("Stream closed");
        }
        return count - pos;
    }
}
