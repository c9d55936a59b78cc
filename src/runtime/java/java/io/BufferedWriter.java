package java.io;

/** A writer that holds characters back until it is full or flushed. */
public class BufferedWriter extends Writer {
    private final Writer out;
    private final int capacity;
    private boolean closed;
    private final StringBuilder pending = new StringBuilder();

    public BufferedWriter(Writer out) {
        this(out, 8192);
    }

    public BufferedWriter(Writer out, int capacity) {
        super(out);
        if (capacity <= 0) {
            throw new IllegalArgumentException("Buffer size <= 0");
        }
        this.out = out;
        this.capacity = capacity;
    }

    @Override
    public void write(char[] text, int offset, int length) throws IOException {
        synchronized (lock) {
            checkOpen();
            pending.append(text, offset, length);
            if (pending.length() >= capacity) {
                drain();
            }
        }
    }

    public void newLine() throws IOException {
        write('\n');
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
                drain();
            }
        }
    }

    private void checkOpen() throws IOException {
        if (closed) {
            throw new IOException("Stream closed");
        }
    }

    private void drain() throws IOException {
        out.write(pending.toString());
        pending.setLength(0);
    }
}
