package java.io;

/** A failure to bring a file up to date. */
public class SyncFailedException extends IOException {
    public SyncFailedException(String message) {
        super(message);
    }
}
