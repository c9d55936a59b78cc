package java.nio.charset;

/** Valid input for which the other side has no code. */
public class UnmappableCharacterException extends CharacterCodingException {
    private final int length;

    public UnmappableCharacterException(int length) {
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
