package java.io;

import jtvm.io.BinaryData;

/** Writes primitive values to a stream. */
public class DataOutputStream extends FilterOutputStream implements DataOutput {
    protected int written;

    public DataOutputStream(OutputStream out) {
        super(out);
    }

    @Override
    public synchronized void write(int value) throws IOException {
        out.write(value);
        count(1);
    }

    @Override
    public synchronized void write(byte[] bytes, int offset, int length) throws IOException {
        out.write(bytes, offset, length);
        count(length);
    }

    public final int size() {
        return written;
    }

    @Override
    public final void writeBoolean(boolean value) throws IOException {
        writeByte(value ? 1 : 0);
    }

    @Override
    public final void writeByte(int value) throws IOException {
        put(BinaryData.number(value, Byte.BYTES));
    }

    @Override
    public final void writeShort(int value) throws IOException {
        put(BinaryData.number(value, Short.BYTES));
    }

    @Override
    public final void writeChar(int value) throws IOException {
        writeShort(value);
    }

    @Override
    public final void writeInt(int value) throws IOException {
        put(BinaryData.number(value, Integer.BYTES));
    }

    @Override
    public final void writeLong(long value) throws IOException {
        put(BinaryData.number(value, Long.BYTES));
    }

    @Override
    public final void writeFloat(float value) throws IOException {
        writeInt(Float.floatToIntBits(value));
    }

    @Override
    public final void writeDouble(double value) throws IOException {
        writeLong(Double.doubleToLongBits(value));
    }

    @Override
    public final void writeBytes(String value) throws IOException {
        put(BinaryData.characters(value, Byte.BYTES));
    }

    @Override
    public final void writeChars(String value) throws IOException {
        put(BinaryData.characters(value, Character.BYTES));
    }

    @Override
    public final void writeUTF(String value) throws IOException {
        put(BinaryData.encodeUtf(value));
    }

    private void put(byte[] bytes) throws IOException {
        if (bytes.length == 1) {
            out.write(bytes[0]);
        } else {
            out.write(bytes, 0, bytes.length);
        }
        count(bytes.length);
    }

    private void count(int more) {
        written = (int) Math.min((long) written + more, Integer.MAX_VALUE);
    }
}
