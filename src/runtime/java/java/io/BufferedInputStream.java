package java.io;

/** An input stream that reads ahead. */
public class BufferedInputStream extends FilterInputStream {
    private final byte[] buffer;
    private int next;
    private int end;

    public BufferedInputStream(InputStream in) {
        this(in, 8192);
    }

    public BufferedInputStream(InputStream in, int size) {
        super(in);
        if (size <= 0) {
            throw new IllegalArgumentException("Buffer size <= 0");
        }
        buffer = new byte[size];
    }

    @Override
    public synchronized int read() throws IOException {
        return fill() ? buffer[next++] & 0xff : -1;
    }

    @Override
    public synchronized int read(byte[] target, int offset, int length) throws IOException {
        if (length == 0) {
            return 0;
        }
        if (!fill()) {
            return -1;
        }
        int count = Math.min(length, end - next);
        System.arraycopy(buffer, next, target, offset, count);
        next += count;
        return count;
    }

    @Override
    public synchronized int available() throws IOException {
        return end - next + in.available();
    }

    private boolean fill() throws IOException {
        if (next == end) {
            end = Math.max(0, in.read(buffer));
            next = 0;
        }
        return next < end;
    }
}
