package java.io;

/** A failure of input or output that a program is not expected to survive. */
public class IOError extends Error {
    public IOError(Throwable cause) {
        super(cause);
    }
}
