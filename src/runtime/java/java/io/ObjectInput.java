package java.io;

/** What a serialised object is read from. */
public interface ObjectInput extends DataInput, AutoCloseable {
    Object readObject() throws IOException, ClassNotFoundException;

    int read() throws IOException;

    int read(byte[] target) throws IOException;

    int read(byte[] target, int offset, int length) throws IOException;

    long skip(long count) throws IOException;

    int available() throws IOException;

    @Override
    void close() throws IOException;
}
