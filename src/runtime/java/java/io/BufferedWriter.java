package java.io;

/** A writer that holds characters back until it is full or flushed. */
public class BufferedWriter extends Writer {
    private final Writer out;
    private final int capacity;
    private final StringBuilder pending = new StringBuilder();

    public BufferedWriter(Writer out) {
        this(out, 8192);
    }

    public BufferedWriter(Writer out, int capacity) {
        super(out);
        this.out = out;
        this.capacity = capacity;
    }

    @Override
    public void write(char[] text, int offset, int length) throws IOException {
        synchronized (lock) {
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
            drain();
            out.flush();
        }
    }

    @Override
    public void close() throws IOException {
        synchronized (lock) {
            drain();
            out.close();
        }
    }

    private void drain() throws IOException {
        out.write(pending.toString());
        pending.setLength(0);
    }
}
