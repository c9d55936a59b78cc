package java.nio;

/** A get past a buffer's limit. */
public class BufferUnderflowException extends RuntimeException {
    public BufferUnderflowException() {}
}
