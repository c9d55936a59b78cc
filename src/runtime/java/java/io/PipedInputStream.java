package java.io;

import java.util.ArrayDeque;

/**
 * The reading end of a bounded buffer of bytes between two threads.
 *
 * <p>An end that waits looks once a second whether the thread that last used the other end is still alive.
 */
public class PipedInputStream extends InputStream {
    private static final long POLL_MILLIS = 1000;

    private final ArrayDeque<Byte> bytes = new ArrayDeque<>();
    private final int capacity;
    private boolean connected;
    private boolean ended;
    private boolean closed;
    private Thread reader;
    private Thread writer;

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
        reader = Thread.currentThread();
        for (boolean waited = false; bytes.isEmpty() && !ended; waited = true) {
            if (hasDied(writer)) {
                throw new IOException(waited ? "Pipe broken" : "Write end dead");
            }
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
        checkReader();
        writer = Thread.currentThread();
        for (int i = 0; i < length; i++) {
            while (bytes.size() == capacity) {
                checkReader();
                pause();
            }
            bytes.add(source[offset + i]);
            notifyAll();
        }
    }

    private static boolean hasDied(Thread thread) {
        return thread != null && !thread.isAlive();
    }

    private void checkReader() throws IOException {
        if (hasDied(reader)) {
            throw new IOException("Read end dead");
        }
    }

    private void checkOpen() throws IOException {
        if (!connected || closed) {
            throw new IOException(connected ? "Pipe closed" : "Pipe not connected");
        }
    }

    private void pause() throws IOException {
        try {
            wait(POLL_MILLIS);
        } catch (InterruptedException interrupt) {
            throw new InterruptedIOException();
        }
        checkOpen();
    }
}
