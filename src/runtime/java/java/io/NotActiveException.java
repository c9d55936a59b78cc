package java.io;

/** A call that belongs inside serialisation. */
public class NotActiveException extends ObjectStreamException {
    public NotActiveException() {}

    public NotActiveException(String message) {
        super(message);
    }
}
