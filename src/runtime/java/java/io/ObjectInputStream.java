package java.io;

/** Lets classes declare how they are serialised. There is no serialisation, so none of these can be made. */
public class ObjectInputStream extends InputStream implements ObjectInput {
    private ObjectInputStream() {}

    @Override
    public boolean readBoolean() throws IOException {
        throw refusal();
    }

    @Override
    public byte readByte() throws IOException {
        throw refusal();
    }

    @Override
    public int readUnsignedByte() throws IOException {
        throw refusal();
    }

    @Override
    public short readShort() throws IOException {
        throw refusal();
    }

    @Override
    public int readUnsignedShort() throws IOException {
        throw refusal();
    }

    @Override
    public char readChar() throws IOException {
        throw refusal();
    }

    @Override
    public int readInt() throws IOException {
        throw refusal();
    }

    @Override
    public long readLong() throws IOException {
        throw refusal();
    }

    @Override
    public float readFloat() throws IOException {
        throw refusal();
    }

    @Override
    public double readDouble() throws IOException {
        throw refusal();
    }

    @Override
    public String readUTF() throws IOException {
        throw refusal();
    }

    @Override
    public void readFully(byte[] target) throws IOException {
        throw refusal();
    }

    @Override
    public void readFully(byte[] target, int offset, int length) throws IOException {
        throw refusal();
    }

    @Override
    public int skipBytes(int count) throws IOException {
        throw refusal();
    }

    @Override
    public String readLine() throws IOException {
        throw refusal();
    }

    @Override
    public Object readObject() throws IOException, ClassNotFoundException {
        throw refusal();
    }

    @Override
    public int read() throws IOException {
        throw refusal();
    }

    public void defaultReadObject() throws IOException, ClassNotFoundException {
        throw refusal();
    }

    private static Error refusal() {
        return new NoSuchMethodError("jtvm has no serialisation");
    }
}
