package java.io;

import java.util.Arrays;
import java.util.Objects;

/** An input stream that reads ahead, and can go back to a mark. */
public class BufferedInputStream extends FilterInputStream {
    protected volatile byte[] buf;
    protected int count;
    protected int pos;
    protected int markpos = -1;
    protected int marklimit;

    public BufferedInputStream(InputStream in) {
        this(in, 8192);
    }

    public BufferedInputStream(InputStream in, int size) {
        super(in);
        if (size <= 0) {
            throw new IllegalArgumentException("Buffer size <= 0");
        }
        buf = new byte[size];
    }

    @Override
    public synchronized int read() throws IOException {
        byte[] buffer = fill();
        return pos < count ? buffer[pos++] & 0xff : -1;
    }

    @Override
    public synchronized int read(byte[] target, int offset, int length) throws IOException {
        openBuffer();
        Objects.checkFromIndexSize(offset, length, target.length);
        int total = 0;
        while (total < length && (total == 0 || in.available() > 0)) {
            byte[] buffer = fill();
            int taken = Math.min(length - total, count - pos);
            if (taken == 0) {
                return total == 0 ? -1 : total;
            }
            System.arraycopy(buffer, pos, target, offset + total, taken);
            pos += taken;
            total += taken;
        }
        return total;
    }

    @Override
    public synchronized long skip(long wanted) throws IOException {
        openBuffer();
        if (wanted <= 0) {
            return 0;
        }
        if (pos == count && markpos < 0) {
            return in.skip(wanted);
        }
        fill();
        int skipped = (int) Math.min(wanted, count - pos);
        pos += skipped;
        return skipped;
    }

    @Override
    public synchronized int available() throws IOException {
        openBuffer();
        return (int) Math.min((long) count - pos + in.available(), Integer.MAX_VALUE);
    }

    @Override
    public boolean markSupported() {
        return true;
    }

    @Override
    public synchronized void mark(int limit) {
        markpos = pos;
        marklimit = limit;
    }

    @Override
    public synchronized void reset() throws IOException {
        openBuffer();
        if (markpos < 0) {
            throw new IOException("Resetting to invalid mark");
        }
        pos = markpos;
    }

    @Override
    public void close() throws IOException {
        if (buf != null) {
            buf = null;
            if (in != null) {
                in.close();
            }
        }
    }

    private byte[] openBuffer() throws IOException {
        byte[] buffer = buf;
        if (buffer == null || in == null) {
            throw new IOException("Stream closed");
        }
        return buffer;
    }

    /** Reads more if all has been taken, and keeps what follows a mark until its limit is passed. */
    private byte[] fill() throws IOException {
        byte[] buffer = openBuffer();
        if (pos < count) {
            return buffer;
        }
        if (markpos >= 0 && pos - markpos >= Math.max(marklimit, buffer.length)) {
            markpos = -1;
        }
        int kept = markpos < 0 ? 0 : pos - markpos;
        if (kept == buffer.length) {
            buffer = Arrays.copyOf(buffer, 2 * kept);
            buf = buffer;
        }
        if (markpos > 0) {
            System.arraycopy(buffer, markpos, buffer, 0, kept);
            markpos = 0;
        }
        pos = kept;
        count = kept;
        count += Math.max(0, in.read(buffer, kept, buffer.length - kept));
        return buffer;
    }
}
