package java.io;

import java.nio.charset.Charset;
import java.util.Arrays;
import jtvm.charset.Charsets;

/** An output stream into an array that grows. */
public class ByteArrayOutputStream extends OutputStream {
    protected byte[] buf;
    protected int count;

    public ByteArrayOutputStream() {
        this(32);
    }

    public ByteArrayOutputStream(int capacity) {
        buf = new byte[capacity];
    }

    @Override
    public synchronized void write(int value) {
        reserve(1);
        buf[count++] = (byte) value;
    }

    @Override
    public synchronized void write(byte[] bytes, int offset, int length) {
        reserve(length);
        System.arraycopy(bytes, offset, buf, count, length);
        count += length;
    }

    public void writeBytes(byte[] bytes) {
        write(bytes, 0, bytes.length);
    }

    public synchronized void writeTo(OutputStream out) throws IOException {
        out.write(buf, 0, count);
    }

    public synchronized void reset() {
        count = 0;
    }

    public synchronized int size() {
        return count;
    }

    public synchronized byte[] toByteArray() {
        return Arrays.copyOf(buf, count);
    }

    @Override
    public synchronized String toString() {
        return new String(buf, 0, count);
    }

    public synchronized String toString(Charset charset) {
        return new String(buf, 0, count, charset);
    }

    public synchronized String toString(String charset) throws UnsupportedEncodingException {
        return toString(Charsets.named(charset));
    }

    private void reserve(int extra) {
        if (count + extra > buf.length) {
            buf = Arrays.copyOf(buf, 2 * count + extra);
        }
    }
}
