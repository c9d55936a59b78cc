package java.io;

/** An interrupt of a thread that waits to read or write. */
public class InterruptedIOException extends IOException {
    public int bytesTransferred;
    public InterruptedIOException() {}

    public InterruptedIOException(String message) {
        super(message);
    }
}
