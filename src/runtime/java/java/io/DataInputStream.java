package java.io;

import jtvm.io.BinaryData;

/** Reads primitive values from a stream. */
public class DataInputStream extends FilterInputStream implements DataInput {
    public DataInputStream(InputStream in) {
        super(in);
    }

    public static final String readUTF(DataInput in) throws IOException {
        byte[] bytes = new byte[in.readUnsignedShort()];
        in.readFully(bytes);
        return BinaryData.decodeUtf(bytes);
    }

    @Override
    public final boolean readBoolean() throws IOException {
        return readUnsignedByte() != 0;
    }

    @Override
    public final byte readByte() throws IOException {
        return (byte) readUnsignedByte();
    }

    @Override
    public final int readUnsignedByte() throws IOException {
        return (int) BinaryData.readNumber(in, Byte.BYTES);
    }

    @Override
    public final short readShort() throws IOException {
        return (short) readUnsignedShort();
    }

    @Override
    public final int readUnsignedShort() throws IOException {
        return (int) BinaryData.readNumber(in, Short.BYTES);
    }

    @Override
    public final char readChar() throws IOException {
        return (char) readUnsignedShort();
    }

    @Override
    public final int readInt() throws IOException {
        return (int) BinaryData.readNumber(in, Integer.BYTES);
    }

    @Override
    public final long readLong() throws IOException {
        return BinaryData.readNumber(in, Long.BYTES);
    }

    @Override
    public final float readFloat() throws IOException {
        return Float.intBitsToFloat(readInt());
    }

    @Override
    public final double readDouble() throws IOException {
        return Double.longBitsToDouble(readLong());
    }

    @Override
    public final String readUTF() throws IOException {
        return DataInputStream.readUTF(this);
    }

    @Override
    public final void readFully(byte[] target) throws IOException {
        readFully(target, 0, target.length);
    }

    @Override
    public final void readFully(byte[] target, int offset, int length) throws IOException {
        if (in.readNBytes(target, offset, length) < length) {
            throw new EOFException();
        }
    }

    @Override
    public final int skipBytes(int count) throws IOException {
        int total = 0;
        while (total < count) {
            long skipped = in.skip(count - total);
            if (skipped <= 0) {
                break;
            }
            total += (int) skipped;
        }
        return total;
    }

    @Override
    @Deprecated
    public final String readLine() throws IOException {
        StringBuilder line = new StringBuilder();
        int next = in.read();
        for (; next >= 0 && next != '\n' && next != '\r'; next = in.read()) {
            line.append((char) next);
        }
        if (next == '\r') {
            int after = in.read();
            if (after >= 0 && after != '\n') {
                PushbackInputStream rest = in instanceof PushbackInputStream same ? same : new PushbackInputStream(in);
                rest.unread(after);
                in = rest;
            }
        }
        return next < 0 && line.length() == 0 ? null : line.toString();
    }
}
