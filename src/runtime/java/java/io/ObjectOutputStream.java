package java.io;

/** Lets classes declare how they are serialised. There is no serialisation, so none of these can be made. */
public class ObjectOutputStream extends OutputStream implements ObjectOutput {
    private ObjectOutputStream() {}

    @Override
    public void writeBoolean(boolean value) throws IOException {
        throw refusal();
    }

    @Override
    public void writeByte(int value) throws IOException {
        throw refusal();
    }

    @Override
    public void writeShort(int value) throws IOException {
        throw refusal();
    }

    @Override
    public void writeChar(int value) throws IOException {
        throw refusal();
    }

    @Override
    public void writeInt(int value) throws IOException {
        throw refusal();
    }

    @Override
    public void writeLong(long value) throws IOException {
        throw refusal();
    }

    @Override
    public void writeFloat(float value) throws IOException {
        throw refusal();
    }

    @Override
    public void writeDouble(double value) throws IOException {
        throw refusal();
    }

    @Override
    public void writeBytes(String value) throws IOException {
        throw refusal();
    }

    @Override
    public void writeChars(String value) throws IOException {
        throw refusal();
    }

    @Override
    public void writeUTF(String value) throws IOException {
        throw refusal();
    }

    @Override
    public void write(int value) throws IOException {
        throw refusal();
    }

    @Override
    public void writeObject(Object value) throws IOException {
        throw refusal();
    }

    public void defaultWriteObject() throws IOException {
        throw refusal();
    }

    private static Error refusal() {
        return new NoSuchMethodError("jtvm has no serialisation");
    }
}
