package java.io;

import java.util.Objects;

/** A writer that holds characters back until it is full or flushed. */
public class BufferedWriter extends Writer {
    private final Writer out;
    private final int capacity;
    private final StringBuilder pending = new StringBuilder();

    public BufferedWriter(Writer out) {
        this(out, 8192);
    }

    public BufferedWriter(Writer out, int capacity) {
        this.out = Objects.requireNonNull(out);
        this.capacity = capacity;
    }

    @Override
    public synchronized void write(char[] text, int offset, int length) throws IOException {
        pending.append(text, offset, length);
        if (pending.length() >= capacity) {
            drain();
        }
    }

    public void newLine() throws IOException {
        write('\n');
    }

    @Override
    public synchronized void flush() throws IOException {
        drain();
        out.flush();
    }

    @Override
    public synchronized void close() throws IOException {
        drain();
        out.close();
    }

    private void drain() throws IOException {
        out.write(pending.toString());
        pending.setLength(0);
    }
}
