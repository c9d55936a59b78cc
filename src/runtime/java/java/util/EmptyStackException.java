package java.util;

/** A pop or peek on an empty stack. */
public class EmptyStackException extends RuntimeException {
    public EmptyStackException() {}
}
