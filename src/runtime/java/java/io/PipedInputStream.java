package java.io;

import java.util.ArrayDeque;

/** The reading end of a bounded buffer of bytes between two threads. */
public class PipedInputStream extends InputStream {
    private final ArrayDeque<Byte> bytes = new ArrayDeque<>();
    private final int capacity;
    private boolean connected;
    private boolean ended;
    private boolean closed;

    public PipedInputStream() {
        this(1024);
    }

    public PipedInputStream(int capacity) {
        if (capacity <= 0) {
            throw new IllegalArgumentException("Pipe Size <= 0");
        }
        this.capacity = capacity;
    }

    public PipedInputStream(PipedOutputStream source) throws IOException {
        this(source, 1024);
    }

    public PipedInputStream(PipedOutputStream source, int capacity) throws IOException {
        this(capacity);
        connect(source);
    }

    public void connect(PipedOutputStream source) throws IOException {
        source.connect(this);
    }

    @Override
    public synchronized int read() throws IOException {
        checkOpen();
        while (bytes.isEmpty() && !ended) {
            pause();
        }
        notifyAll();
        return bytes.isEmpty() ? -1 : bytes.poll() & 0xff;
    }

    @Override
    public synchronized int read(byte[] target, int offset, int length) throws IOException {
        int count = 0;
        while (count < length && (count == 0 || !bytes.isEmpty())) {
            int value = read();
            if (value < 0) {
                return -1;
            }
            target[offset + count++] = (byte) value;
        }
        return count;
    }

    @Override
    public synchronized int available() throws IOException {
        return bytes.size();
    }

    @Override
    public synchronized void close() throws IOException {
        closed = true;
        notifyAll();
    }

    synchronized void attach() throws IOException {
        if (connected) {
            throw new IOException("Already connected");
        }
        connected = true;
    }

    synchronized void end() {
        ended = true;
        notifyAll();
    }

    synchronized void deliver(byte[] source, int offset, int length) throws IOException {
        if (ended) {
            throw new IOException("Pipe closed");
        }
        checkOpen();
        for (int i = 0; i < length; i++) {
            while (bytes.size() == capacity) {
                pause();
            }
            bytes.add(source[offset + i]);
            notifyAll();
        }
    }

    private void checkOpen() throws IOException {
        if (!connected || closed) {
            throw new IOException(connected ? "Pipe closed" : "Pipe not connected");
        }
    }

    private void pause() throws IOException {
        try {
            wait();
        } catch (InterruptedException interrupt) {
            throw new InterruptedIOException();
        }
        checkOpen();
    }
}
