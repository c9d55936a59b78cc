package java.io;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CoderResult;
import java.util.Objects;
import jtvm.charset.Charsets;
import jtvm.charset.Encoding;

/** Encodes characters into a stream of bytes, holding them back until it is full or flushed. */
public class OutputStreamWriter extends Writer {
    private static final int CAPACITY = 8192;

    private final OutputStream out;
    private final CharsetEncoder encoder;

    /** Whether runs of ASCII need not go through the encoder. */
    private final boolean keepsAscii;

    /** It grows up to the capacity. */
    private ByteBuffer bytes = ByteBuffer.allocate(64);

    /** A high surrogate that waits for its other half, or nothing. */
    private String held = "";

    private boolean closed;

    public OutputStreamWriter(OutputStream out) {
        this(out, Charset.defaultCharset());
    }

    public OutputStreamWriter(OutputStream out, String charset) throws UnsupportedEncodingException {
        this(out, Charsets.named(charset));
    }

    public OutputStreamWriter(OutputStream out, Charset charset) {
        this(out, Charsets.replacingEncoder(charset));
    }

    public OutputStreamWriter(OutputStream out, CharsetEncoder encoder) {
        super(out);
        this.out = out;
        this.encoder = encoder;
        keepsAscii = encoder.charset() instanceof Encoding encoding && encoding.keepsAscii();
    }

    public String getEncoding() {
        return closed ? null : Charsets.historicalName(encoder.charset());
    }

    @Override
    public void write(char[] text, int offset, int length) throws IOException {
        synchronized (lock) {
            checkOpen();
            Objects.checkFromIndexSize(offset, length, text.length);
            if (!held.isEmpty()) {
                encode(CharBuffer.wrap(held.concat(new String(text, offset, length))), false);
                return;
            }
            int done = keepsAscii ? copyAscii(text, offset, length) : 0;
            if (done < length) {
                encode(CharBuffer.wrap(text, offset + done, length - done), false);
            }
        }
    }

    @Override
    public void flush() throws IOException {
        synchronized (lock) {
            checkOpen();
            drain();
            out.flush();
        }
    }

    @Override
    public void close() throws IOException {
        synchronized (lock) {
            if (closed) {
                return;
            }
            closed = true;
            try (out) {
                encode(CharBuffer.wrap(held), true);
                while (encoder.flush(bytes).isOverflow()) {
                    makeRoom();
                }
                drain();
                out.flush();
            }
        }
    }

    private void drain() throws IOException {
        int count = bytes.position();
        bytes.clear();
        if (count > 0) {
            out.write(bytes.array(), 0, count);
        }
    }

    private void checkOpen() throws IOException {
        if (closed) {
            throw new IOException("Stream closed");
        }
    }

    /** Returns the length of the run of ASCII at the start. */
    private int copyAscii(char[] text, int offset, int length) throws IOException {
        int from = offset;
        int end = offset + length;
        while (from < end && text[from] < 0x80) {
            if (!bytes.hasRemaining()) {
                makeRoom();
            }
            byte[] target = bytes.array();
            int to = bytes.position();
            while (from < end && to < target.length && text[from] < 0x80) {
                target[to++] = (byte) text[from++];
            }
            bytes.position(to);
        }
        return from - offset;
    }

    private void encode(CharBuffer text, boolean isLast) throws IOException {
        held = "";
        CoderResult result = encoder.encode(text, bytes, isLast);
        while (result.isOverflow()) {
            makeRoom();
            result = encoder.encode(text, bytes, isLast);
        }
        if (result.isError()) {
            result.throwException();
        }
        if (text.hasRemaining()) {
            held = text.toString();
        }
    }

    private void makeRoom() throws IOException {
        if (bytes.capacity() < CAPACITY) {
            bytes = ByteBuffer.allocate(2 * bytes.capacity()).put(bytes.flip());
        } else {
            drain();
        }
    }
}
