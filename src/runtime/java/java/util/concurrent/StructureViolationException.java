package java.util.concurrent;

/** A task scope has been used outside the nesting in which it was opened. */
public final class StructureViolationException extends RuntimeException {
    public StructureViolationException() {}

    public StructureViolationException(String message) {
        super(message);
    }
}
