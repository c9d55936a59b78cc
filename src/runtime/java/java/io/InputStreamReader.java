package java.io;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import jtvm.io.Encoding;
import jtvm.io.StandardInput;

/** Decodes a stream of bytes into characters. */
public class InputStreamReader extends Reader {
    private final InputStream in;
    private final Charset charset;
    private final byte[] bytes = new byte[8192];

    /** The number of bytes at the start of the buffer that wait for the rest of their character. */
    private int held;

    private String decoded = "";
    private int next;

    public InputStreamReader(InputStream in) {
        this(in, StandardCharsets.UTF_8);
    }

    public InputStreamReader(InputStream in, String encoding) throws UnsupportedEncodingException {
        this(in, Encoding.named(encoding));
    }

    public InputStreamReader(InputStream in, Charset charset) {
        this.in = Objects.requireNonNull(in);
        this.charset = charset;
    }

    @Override
    public synchronized int read(char[] target, int offset, int length) throws IOException {
        if (length == 0) {
            return 0;
        }
        while (next == decoded.length()) {
            if (!decodeMore()) {
                return -1;
            }
        }
        int count = Math.min(length, decoded.length() - next);
        decoded.getChars(next, next + count, target, offset);
        next += count;
        return count;
    }

    @Override
    public synchronized boolean ready() throws IOException {
        return next < decoded.length()
                || (in instanceof StandardInput || in.available() > 0) && decodeMore();
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private boolean decodeMore() throws IOException {
        int count = in.read(bytes, held, bytes.length - held);
        int end = held + Math.max(count, 0);
        held =
                count < 0 || charset != StandardCharsets.UTF_8
                        ? 0
                        : Encoding.incompleteTail(bytes, end);
        decoded = new String(bytes, 0, end - held, charset);
        next = 0;
        System.arraycopy(bytes, end - held, bytes, 0, held);
        return end > 0;
    }
}
