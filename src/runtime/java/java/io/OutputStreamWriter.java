package java.io;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import jtvm.io.Encoding;

/** Encodes characters into a stream of bytes, holding them back until it is full or flushed. */
public class OutputStreamWriter extends Writer {
    private static final int CAPACITY = 8192;
    private final OutputStream out;
    private final Charset charset;
    private final StringBuilder pending = new StringBuilder();

    public OutputStreamWriter(OutputStream out) {
        this(out, StandardCharsets.UTF_8);
    }

    public OutputStreamWriter(OutputStream out, String encoding)
            throws UnsupportedEncodingException {
        this(out, Encoding.named(encoding));
    }

    public OutputStreamWriter(OutputStream out, Charset charset) {
        this.out = Objects.requireNonNull(out);
        this.charset = charset;
    }

    @Override
    public synchronized void write(char[] text, int offset, int length) throws IOException {
        pending.append(text, offset, length);
        if (pending.length() >= CAPACITY
                && !Character.isHighSurrogate(pending.charAt(pending.length() - 1))) {
            drain();
        }
    }

    @Override
    public synchronized void flush() throws IOException {
        drain();
        out.flush();
    }

    @Override
    public void close() throws IOException {
        flush();
        out.close();
    }

    private void drain() throws IOException {
        out.write(pending.toString().getBytes(charset));
        pending.setLength(0);
    }
}
