package java.nio.channels;

/** A channel that another thread closed during an operation. */
public class AsynchronousCloseException extends ClosedChannelException {
    public AsynchronousCloseException() {}
}
