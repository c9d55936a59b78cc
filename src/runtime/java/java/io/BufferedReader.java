package java.io;

import java.util.stream.Stream;
import jtvm.stream.Pipeline;

/** A reader that reads ahead, and reads lines. */
public class BufferedReader extends Reader {
    private final Reader in;
    private final char[] buffer;
    private int next;
    private int end;
    private boolean afterReturn;
    private boolean closed;

    public BufferedReader(Reader in) {
        this(in, 8192);
    }

    public BufferedReader(Reader in, int size) {
        super(in);
        if (size <= 0) {
            throw new IllegalArgumentException("Buffer size <= 0");
        }
        this.in = in;
        buffer = new char[size];
    }

    @Override
    public int read() throws IOException {
        synchronized (lock) {
            return fill() ? buffer[next++] : -1;
        }
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
        synchronized (lock) {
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
    }

    public String readLine() throws IOException {
        synchronized (lock) {
            if (!fill()) {
                return null;
            }
            StringBuilder line = new StringBuilder();
            while (fill()) {
                int stop = next;
                while (stop < end && buffer[stop] != '\n' && buffer[stop] != '\r') {
                    stop++;
                }
                line.append(buffer, next, stop - next);
                next = stop;
                if (stop < end) {
                    afterReturn = buffer[next++] == '\r';
                    break;
                }
            }
            return line.toString();
        }
    }

    public Stream<String> lines() {
        return Pipeline.<String>inTurn(this::uncheckedLine);
    }

    @Override
    public boolean ready() throws IOException {
        synchronized (lock) {
            return (next < end || in.ready()) && fill();
        }
    }

    @Override
    public void close() throws IOException {
        synchronized (lock) {
            closed = true;
            in.close();
        }
    }

    private String uncheckedLine() {
        try {
            return readLine();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private boolean fill() throws IOException {
        if (closed) {
            throw new IOException("Stream closed");
        }
        if (next == end) {
            end = Math.max(0, in.read(buffer));
            next = 0;
        }
        if (!afterReturn || next == end) {
            return next < end;
        }
        afterReturn = false;
        if (buffer[next] == '\n') {
            next++;
        }
        return fill();
    }
}
