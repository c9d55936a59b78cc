package java.io;

/** A class that does not fit its serialised form. */
public class InvalidClassException extends ObjectStreamException {
    public InvalidClassException(String message) {
        super(message);
    }
}
