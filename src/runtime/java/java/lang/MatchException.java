package java.lang;

/** A switch over patterns that matched nothing. It is not in Java 17, but newer class files name it. */
public final class MatchException extends RuntimeException {
    public MatchException(String message, Throwable cause) {
        super(message, cause);
    }
}
