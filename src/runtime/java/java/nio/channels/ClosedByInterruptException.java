package java.nio.channels;

/** A channel that closed because its user was interrupted. */
public class ClosedByInterruptException extends AsynchronousCloseException {
    public ClosedByInterruptException() {}
}
