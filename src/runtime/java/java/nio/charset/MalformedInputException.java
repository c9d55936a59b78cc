package java.nio.charset;

/** Input that is no valid sequence of bytes or of characters. */
public class MalformedInputException extends CharacterCodingException {
    private final int length;

    public MalformedInputException(int length) {
        this.length = length;
    }

    public int getInputLength() {
        return length;
    }

    @Override
    public String getMessage() {
        return "Input length = " + length;
    }
}
