package java.io;

import java.util.Arrays;
import java.util.stream.Stream;
import jtvm.stream.Pipeline;

/** A reader that reads ahead, and reads lines. */
public class BufferedReader extends Reader {
    private static final int UNMARKED = -1;
    private static final int PASSED = -2;

    private final Reader in;
    private char[] buffer;
    private int next;
    private int end;
    private boolean afterReturn;
    private boolean closed;

    /** The marked place in the buffer, if it is not negative. */
    private int mark = UNMARKED;

    private int markLimit;
    private boolean markedAfterReturn;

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
            int total = 0;
            do {
                int count = Math.min(length - total, end - next);
                System.arraycopy(buffer, next, target, offset + total, count);
                next += count;
                total += count;
            } while (total < length && in.ready() && fill());
            return total;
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

    @Override
    public boolean markSupported() {
        return true;
    }

    @Override
    public void mark(int limit) throws IOException {
        if (limit < 0) {
            throw new IllegalArgumentException("Read-ahead limit < 0");
        }
        synchronized (lock) {
            checkOpen();
            mark = next;
            markLimit = limit;
            markedAfterReturn = afterReturn;
        }
    }

    @Override
    public void reset() throws IOException {
        synchronized (lock) {
            checkOpen();
            if (mark < 0) {
                throw new IOException(mark == PASSED ? "Mark invalid" : "Stream not marked");
            }
            next = mark;
            afterReturn = markedAfterReturn;
        }
    }

    private void checkOpen() throws IOException {
        if (closed) {
            throw new IOException("Stream closed");
        }
    }

    /** Empties the buffer, but for what follows a mark whose limit has not been passed. */
    private void keepMarked() {
        if (mark >= 0 && next > mark && next - mark >= markLimit) {
            mark = PASSED;
        }
        int kept = mark < 0 ? 0 : next - mark;
        if (mark >= 0) {
            buffer = Arrays.copyOfRange(buffer, mark, mark + Math.max(buffer.length, 2 * kept));
            mark = 0;
        }
        next = kept;
        end = kept;
    }

    private String uncheckedLine() {
        try {
            return readLine();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private boolean fill() throws IOException {
        checkOpen();
        if (next == end) {
            keepMarked();
            end += Math.max(0, in.read(buffer, end, buffer.length - end));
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
