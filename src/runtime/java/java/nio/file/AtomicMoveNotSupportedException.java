package java.nio.file;

/** A move between memory and the host, which takes a copy. */
public class AtomicMoveNotSupportedException extends FileSystemException {
    public AtomicMoveNotSupportedException(String file, String other, String reason) {
        super(file, other, reason);
    }
}
