package java.io;

/** Text that is not, or does not fit, the modified UTF-8 of data streams. */
public class UTFDataFormatException extends IOException {
    public UTFDataFormatException() {}

    public UTFDataFormatException(String message) {
        super(message);
    }
}
