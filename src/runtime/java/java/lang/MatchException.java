package java.lang;

/** A switch over patterns that matched nothing, or the accessor of a record pattern that threw. */
public final class MatchException extends RuntimeException {
    public MatchException(String message, Throwable cause) {
        super(message, cause);
    }
}
