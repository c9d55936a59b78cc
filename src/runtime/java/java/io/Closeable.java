package java.io;

/** A resource whose close throws at most an IOException. */
public interface Closeable extends AutoCloseable {
    @Override
    void close() throws IOException;
}
