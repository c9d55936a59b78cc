package java.nio.channels;

/** A write to a channel that was not opened for it. */
public class NonWritableChannelException extends IllegalStateException {
    public NonWritableChannelException() {}
}
