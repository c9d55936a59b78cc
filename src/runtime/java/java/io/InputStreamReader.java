package java.io;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.Objects;
import jtvm.charset.Charsets;
import jtvm.charset.Encoding;
import jtvm.io.StandardInput;

/** Decodes a stream of bytes into characters. */
public class InputStreamReader extends Reader {
    private static final int CAPACITY = 8192;

    private final InputStream in;
    private final CharsetDecoder decoder;

    /** Whether runs of ASCII need not go through the decoder. */
    private final boolean keepsAscii;

    /** Read from the stream, and not yet decoded. */
    private final ByteBuffer bytes = ByteBuffer.allocate(CAPACITY).flip();

    /** What was decoded for a reader that had room for only half of a surrogate pair. */
    private final CharBuffer spare = CharBuffer.allocate(2).flip();

    private boolean closed;

    public InputStreamReader(InputStream in) {
        this(in, Charset.defaultCharset());
    }

    public InputStreamReader(InputStream in, String charset) throws UnsupportedEncodingException {
        this(in, Charsets.named(charset));
    }

    public InputStreamReader(InputStream in, Charset charset) {
        this(in, Charsets.replacingDecoder(charset));
    }

    public InputStreamReader(InputStream in, CharsetDecoder decoder) {
        super(in);
        this.in = in;
        this.decoder = decoder;
        keepsAscii = decoder.charset() instanceof Encoding encoding && encoding.keepsAscii();
    }

    public String getEncoding() {
        return closed ? null : Charsets.historicalName(decoder.charset());
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
        synchronized (lock) {
            checkOpen();
            Objects.checkFromIndexSize(offset, length, target.length);
            if (length == 0) {
                return 0;
            }
            if (!spare.hasRemaining()) {
                if (length > 1) {
                    return decode(CharBuffer.wrap(target, offset, length));
                }
                int count;
                try {
                    count = decode(spare.clear());
                } finally {
                    spare.flip();
                }
                if (count < 0) {
                    return -1;
                }
            }
            target[offset] = spare.get();
            return 1 + (length > 1 && hasBytes() ? Math.max(0, read(target, offset + 1, length - 1)) : 0);
        }
    }

    @Override
    public boolean ready() throws IOException {
        synchronized (lock) {
            checkOpen();
            return spare.hasRemaining() || hasBytes() || in instanceof StandardInput && readBytes();
        }
    }

    @Override
    public void close() throws IOException {
        synchronized (lock) {
            if (!closed) {
                closed = true;
                in.close();
            }
        }
    }

    private void checkOpen() throws IOException {
        if (closed) {
            throw new IOException("Stream closed");
        }
    }

    private boolean hasBytes() throws IOException {
        return bytes.hasRemaining() || in.available() > 0;
    }

    /** Waits for the first character only. Returns how many were decoded, or -1 at the end. */
    private int decode(CharBuffer text) throws IOException {
        int start = text.position();
        boolean ended = false;
        while (true) {
            if (keepsAscii) {
                copyAscii(text);
            }
            CoderResult result = decoder.decode(bytes, text, ended);
            if (ended) {
                decoder.reset();
            }
            if (result.isError()) {
                result.throwException();
            }
            int count = text.position() - start;
            if (ended || result.isOverflow() || count > 0 && (!text.hasRemaining() || in.available() <= 0)) {
                return count == 0 ? -1 : count;
            }
            ended = !readBytes();
        }
    }

    private void copyAscii(CharBuffer text) {
        byte[] source = bytes.array();
        char[] target = text.array();
        int from = bytes.position();
        int to = text.position();
        int end = from + Math.min(bytes.remaining(), text.remaining());
        while (from < end && source[from] >= 0) {
            target[to++] = (char) source[from++];
        }
        bytes.position(from);
        text.position(to);
    }

    private boolean readBytes() throws IOException {
        bytes.compact();
        try {
            int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
            if (count == 0) {
                throw new IOException("Underlying input stream returned zero bytes");
            }
            bytes.position(bytes.position() + Math.max(count, 0));
            return count > 0;
        } finally {
            bytes.flip();
        }
    }
}
