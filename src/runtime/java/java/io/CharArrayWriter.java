package java.io;

import java.util.Arrays;
import java.util.Objects;

/** A writer into an array that grows. */
public class CharArrayWriter extends Writer {
    protected char[] buf;
    protected int count;

    public CharArrayWriter() {
        this(32);
    }

    public CharArrayWriter(int capacity) {
        if (capacity < 0) {
            throw new IllegalArgumentException("Negative initial size: " + capacity);
        }
        buf = new char[capacity];
    }

    @Override
    public void write(int c) {
        write(new char[] {(char) c}, 0, 1);
    }

    @Override
    public void write(char[] text, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, text.length);
        synchronized (lock) {
            if (count + length > buf.length) {
                buf = Arrays.copyOf(buf, 2 * count + length);
            }
            System.arraycopy(text, offset, buf, count, length);
            count += length;
        }
    }

    @Override
    public void write(String text, int offset, int length) {
        write(text.substring(offset, offset + length).toCharArray(), 0, length);
    }

    @Override
    public CharArrayWriter append(CharSequence text) {
        String value = String.valueOf(text);
        write(value, 0, value.length());
        return this;
    }

    @Override
    public CharArrayWriter append(CharSequence text, int start, int end) {
        return append(String.valueOf(text).substring(start, end));
    }

    @Override
    public CharArrayWriter append(char c) {
        write(c);
        return this;
    }

    public void writeTo(Writer out) throws IOException {
        synchronized (lock) {
            out.write(buf, 0, count);
        }
    }

    public void reset() {
        count = 0;
    }

    public int size() {
        return count;
    }

    public char[] toCharArray() {
        synchronized (lock) {
            return Arrays.copyOf(buf, count);
        }
    }

    @Override
    public String toString() {
        return new String(toCharArray());
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
}
