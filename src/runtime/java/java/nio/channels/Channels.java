package java.nio.channels;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CharsetEncoder;
import java.util.Objects;

/** Turns streams into channels, and channels into streams. */
public final class Channels {
    private Channels() {}

    public static InputStream newInputStream(ReadableByteChannel channel) {
        Objects.requireNonNull(channel);
        return new InputStream() {
            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) == 1 ? one[0] & 0xff : -1;
            }

            @Override
            public synchronized int read(byte[] target, int offset, int length) throws IOException {
                return channel.read(ByteBuffer.wrap(target, offset, length));
            }

            @Override
            public int available() throws IOException {
                return channel instanceof SeekableByteChannel file
                        ? (int) Math.min(Math.max(0, file.size() - file.position()), Integer.MAX_VALUE)
                        : 0;
            }

            @Override
            public void close() throws IOException {
                channel.close();
            }
        };
    }

    public static OutputStream newOutputStream(WritableByteChannel channel) {
        Objects.requireNonNull(channel);
        return new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public synchronized void write(byte[] bytes, int offset, int length) throws IOException {
                ByteBuffer rest = ByteBuffer.wrap(bytes, offset, length);
                while (rest.hasRemaining()) {
                    channel.write(rest);
                }
            }

            @Override
            public void close() throws IOException {
                channel.close();
            }
        };
    }

    public static ReadableByteChannel newChannel(InputStream in) {
        return new Source(in);
    }

    public static WritableByteChannel newChannel(OutputStream out) {
        return new Sink(out);
    }

    public static Reader newReader(ReadableByteChannel channel, String charset) {
        return newReader(channel, Charset.forName(charset));
    }

    public static Reader newReader(ReadableByteChannel channel, Charset charset) {
        return newReader(channel, charset.newDecoder(), -1);
    }

    public static Reader newReader(ReadableByteChannel channel, CharsetDecoder decoder, int capacity) {
        return new InputStreamReader(newInputStream(channel), decoder.reset());
    }

    public static Writer newWriter(WritableByteChannel channel, String charset) {
        return newWriter(channel, Charset.forName(charset));
    }

    public static Writer newWriter(WritableByteChannel channel, Charset charset) {
        return newWriter(channel, charset.newEncoder(), -1);
    }

    public static Writer newWriter(WritableByteChannel channel, CharsetEncoder encoder, int capacity) {
        return new OutputStreamWriter(newOutputStream(channel), encoder.reset());
    }

    private abstract static class OverStream<S extends Closeable> implements InterruptibleChannel {
        private final S stream;
        private volatile boolean closed;

        OverStream(S stream) {
            this.stream = Objects.requireNonNull(stream);
        }

        @Override
        public boolean isOpen() {
            return !closed;
        }

        @Override
        public void close() throws IOException {
            if (!closed) {
                closed = true;
                stream.close();
            }
        }

        S use() throws IOException {
            if (closed) {
                throw new ClosedChannelException();
            }
            if (Thread.currentThread().isInterrupted()) {
                close();
                throw new ClosedByInterruptException();
            }
            return stream;
        }
    }

    private static final class Source extends OverStream<InputStream> implements ReadableByteChannel {
        Source(InputStream in) {
            super(in);
        }

        @Override
        public synchronized int read(ByteBuffer target) throws IOException {
            byte[] bytes = new byte[target.remaining()];
            int count = use().read(bytes, 0, bytes.length);
            target.put(bytes, 0, Math.max(count, 0));
            return count;
        }
    }

    private static final class Sink extends OverStream<OutputStream> implements WritableByteChannel {
        Sink(OutputStream out) {
            super(out);
        }

        @Override
        public synchronized int write(ByteBuffer source) throws IOException {
            OutputStream out = use();
            byte[] bytes = new byte[source.remaining()];
            source.get(bytes);
            out.write(bytes, 0, bytes.length);
            return bytes.length;
        }
    }
}
