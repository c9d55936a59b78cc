package java.io;

/** The writing end of a bounded buffer of bytes between two threads. */
public class PipedOutputStream extends OutputStream {
    private volatile PipedInputStream sink;

    public PipedOutputStream() {}

    public PipedOutputStream(PipedInputStream sink) throws IOException {
        connect(sink);
    }

    public synchronized void connect(PipedInputStream reader) throws IOException {
        if (sink != null) {
            throw new IOException("Already connected");
        }
        reader.attach();
        sink = reader;
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        if (sink == null) {
            throw new IOException("Pipe not connected");
        }
        sink.deliver(bytes, offset, length);
    }

    @Override
    public void close() throws IOException {
        if (sink != null) {
            sink.end();
        }
    }
}
