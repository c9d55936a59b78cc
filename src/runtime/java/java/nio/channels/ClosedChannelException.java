package java.nio.channels;

import java.io.IOException;

/** A use of a closed channel. */
public class ClosedChannelException extends IOException {
    public ClosedChannelException() {}
}
