package java.io;

import java.util.Objects;

/** An input stream that can take bytes back. */
public class PushbackInputStream extends FilterInputStream {
    protected byte[] buf;
    protected int pos;

    public PushbackInputStream(InputStream in) {
        this(in, 1);
    }

    public PushbackInputStream(InputStream in, int size) {
        super(in);
        if (size <= 0) {
            throw new IllegalArgumentException("size <= 0");
        }
        buf = new byte[size];
        pos = size;
    }

    @Override
    public int read() throws IOException {
        return held() > 0 ? buf[pos++] & 0xff : in.read();
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        int taken = Math.min(held(), length);
        Objects.checkFromIndexSize(offset, length, target.length);
        System.arraycopy(buf, pos, target, offset, taken);
        pos += taken;
        if (taken == length) {
            return taken;
        }
        int more = in.read(target, offset + taken, length - taken);
        return taken == 0 ? more : taken + Math.max(more, 0);
    }

    public void unread(int value) throws IOException {
        unread(new byte[] {(byte) value});
    }

    public void unread(byte[] bytes) throws IOException {
        unread(bytes, 0, bytes.length);
    }

    public void unread(byte[] bytes, int offset, int length) throws IOException {
        if (held() + length > buf.length) {
            throw new IOException("Push back buffer is full");
        }
        System.arraycopy(bytes, offset, buf, pos - length, length);
        pos -= length;
    }

    @Override
    public int available() throws IOException {
        return (int) Math.min((long) held() + in.available(), Integer.MAX_VALUE);
    }

    @Override
    public long skip(long wanted) throws IOException {
        int skipped = (int) Math.max(0, Math.min(wanted, held()));
        pos += skipped;
        return wanted > skipped ? skipped + in.skip(wanted - skipped) : skipped;
    }

    @Override
    public boolean markSupported() {
        return false;
    }

    @Override
    public synchronized void mark(int limit) {}

    @Override
    public synchronized void reset() throws IOException {
        throw new IOException("mark/reset not supported");
    }

    @Override
    public synchronized void close() throws IOException {
        if (in != null) {
            in.close();
            in = null;
        }
    }

    private int held() throws IOException {
        if (in == null) {
            throw new IOException("Stream closed");
        }
        return buf.length - pos;
    }
}
