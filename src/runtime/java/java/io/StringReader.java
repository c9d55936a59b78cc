package java.io;

import java.util.Objects;

/** A reader over a string. */
public class StringReader extends Reader {
    private String text;
    private int next;
    private int mark;

    public StringReader(String text) {
        this.text = Objects.requireNonNull(text);
    }

    @Override
    public int read() throws IOException {
        synchronized (lock) {
            return left() > 0 ? text.charAt(next++) : -1;
        }
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
        synchronized (lock) {
            int count = Math.min(length, left());
            Objects.checkFromIndexSize(offset, length, target.length);
            text.getChars(next, next + count, target, offset);
            next += count;
            return count == 0 && length > 0 ? -1 : count;
        }
    }

    /** A negative count goes back. */
    @Override
    public long skip(long wanted) throws IOException {
        synchronized (lock) {
            int skipped = left() == 0 ? 0 : (int) Math.max(-next, Math.min(wanted, left()));
            next += skipped;
            return skipped;
        }
    }

    @Override
    public boolean ready() throws IOException {
        synchronized (lock) {
            left();
            return true;
        }
    }

    @Override
    public boolean markSupported() {
        return true;
    }

    @Override
    public void mark(int limit) throws IOException {
        if (limit < 0) {
            throw new IllegalArgumentException("Read-ahead limit < 0");
        }
        synchronized (lock) {
            left();
            mark = next;
        }
    }

    @Override
    public void reset() throws IOException {
        synchronized (lock) {
            left();
            next = mark;
        }
    }

    @Override
    public void close() {
        synchronized (lock) {
            text = null;
        }
    }

    private int left() throws IOException {
        if (text == null) {
            throw new IOException("Stream closed");
        }
        return text.length() - next;
    }
}
