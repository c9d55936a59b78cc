package java.lang.reflect;

/** A member of the library's classes cannot be made accessible. */
public class InaccessibleObjectException extends RuntimeException {
    public InaccessibleObjectException() {}

    public InaccessibleObjectException(String message) {
        super(message);
    }
}
