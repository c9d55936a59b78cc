package java.io;

/** The writing end of a bounded buffer of characters between two threads. */
public class PipedWriter extends Writer {
    private final PipedOutputStream pipe = new PipedOutputStream();

    public PipedWriter() {}

    public PipedWriter(PipedReader sink) throws IOException {
        connect(sink);
    }

    public void connect(PipedReader sink) throws IOException {
        pipe.connect(sink.pipe);
    }

    @Override
    public synchronized void write(char[] text, int offset, int length) throws IOException {
        for (int i = offset; i < offset + length; i++) {
            pipe.write(new byte[] {(byte) (text[i] >> 8), (byte) text[i]});
        }
    }

    @Override
    public void flush() throws IOException {}

    @Override
    public void close() throws IOException {
        pipe.close();
    }
}
