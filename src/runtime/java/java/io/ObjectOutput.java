package java.io;

/** What an object is serialised to. */
public interface ObjectOutput extends DataOutput, AutoCloseable {
    void writeObject(Object value) throws IOException;

    void flush() throws IOException;

    @Override
    void close() throws IOException;
}
