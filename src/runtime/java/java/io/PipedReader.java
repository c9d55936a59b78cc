package java.io;

/** The reading end of a bounded buffer of characters between two threads. */
public class PipedReader extends Reader {
    /** Carries each character as two bytes, high first. */
    final PipedInputStream pipe = new PipedInputStream(2048);

    public PipedReader() {}

    public PipedReader(PipedWriter source) throws IOException {
        connect(source);
    }

    public void connect(PipedWriter source) throws IOException {
        source.connect(this);
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
        synchronized (pipe) {
            int count = 0;
            while (count < length && (count == 0 || ready())) {
                int high = pipe.read();
                if (high < 0) {
                    return -1;
                }
                target[offset + count++] = (char) (high << 8 | pipe.read());
            }
            return count;
        }
    }

    @Override
    public boolean ready() throws IOException {
        return pipe.available() > 0;
    }

    @Override
    public void close() throws IOException {
        pipe.close();
    }
}
