package java.io;

/** Something that holds output back, and passes it on when asked. */
public interface Flushable {
    void flush() throws IOException;
}
