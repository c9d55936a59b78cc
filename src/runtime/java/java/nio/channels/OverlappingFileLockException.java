package java.nio.channels;

/** A lock on a part of a file that this program has locked already. */
public class OverlappingFileLockException extends IllegalStateException {
    public OverlappingFileLockException() {}
}
