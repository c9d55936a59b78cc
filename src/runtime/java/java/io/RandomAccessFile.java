package java.io;

import java.nio.channels.FileChannel;
import jtvm.files.DiskChannel;
import jtvm.files.OpenFile;
import jtvm.files.Opening;
import jtvm.io.BinaryData;

/** A file that is read and written at a position that can be moved. */
public class RandomAccessFile implements DataOutput, DataInput, Closeable {
    private final OpenFile file;
    private final InputStream in;
    private final FileChannel channel;

    public RandomAccessFile(String name, String mode) throws FileNotFoundException {
        this(new File(name), mode);
    }

    public RandomAccessFile(File name, String mode) throws FileNotFoundException {
        Opening opening = switch (mode) {
            case "r" -> Opening.READ;
            case "rw", "rws", "rwd" -> Opening.UPDATE;
            default ->
                throw new IllegalArgumentException(
                        "Illegal mode \"" + mode + "\" must be one of \"r\", \"rw\", \"rws\", or \"rwd\"");
        };
        file = name.open(opening);
        in = file.input();
        channel = new DiskChannel(file);
    }

    public final FileDescriptor getFD() throws IOException {
        return new FileDescriptor(file);
    }

    public final FileChannel getChannel() {
        return channel;
    }

    public long getFilePointer() throws IOException {
        return file.position();
    }

    public void seek(long position) throws IOException {
        if (position < 0) {
            throw new IOException("Negative seek offset");
        }
        file.seek(position);
    }

    public long length() throws IOException {
        return file.length();
    }

    public void setLength(long length) throws IOException {
        file.setLength(length, true);
    }

    public int read() throws IOException {
        return in.read();
    }

    public int read(byte[] target) throws IOException {
        return in.read(target);
    }

    public int read(byte[] target, int offset, int length) throws IOException {
        return in.read(target, offset, length);
    }

    @Override
    public int skipBytes(int count) throws IOException {
        if (count <= 0) {
            return 0;
        }
        long from = getFilePointer();
        long to = Math.min(from + count, length());
        seek(to);
        return (int) (to - from);
    }

    @Override
    public final String readLine() throws IOException {
        StringBuilder line = new StringBuilder();
        int next = read();
        for (; next >= 0 && next != '\n' && next != '\r'; next = read()) {
            line.append((char) next);
        }
        if (next == '\r') {
            long after = getFilePointer();
            if (read() != '\n') {
                seek(after);
            }
        }
        return next < 0 && line.length() == 0 ? null : line.toString();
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
    public void write(int value) throws IOException {
        writeByte(value);
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        file.write(bytes, 0, bytes.length);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        file.write(bytes, offset, length);
    }

    @Override
    public final void writeBoolean(boolean value) throws IOException {
        writeByte(value ? 1 : 0);
    }

    @Override
    public final void writeByte(int value) throws IOException {
        file.write(BinaryData.number(value, Byte.BYTES));
    }

    @Override
    public final void writeShort(int value) throws IOException {
        file.write(BinaryData.number(value, Short.BYTES));
    }

    @Override
    public final void writeChar(int value) throws IOException {
        writeShort(value);
    }

    @Override
    public final void writeInt(int value) throws IOException {
        file.write(BinaryData.number(value, Integer.BYTES));
    }

    @Override
    public final void writeLong(long value) throws IOException {
        file.write(BinaryData.number(value, Long.BYTES));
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
        file.write(BinaryData.characters(value, Byte.BYTES));
    }

    @Override
    public final void writeChars(String value) throws IOException {
        file.write(BinaryData.characters(value, Character.BYTES));
    }

    @Override
    public final void writeUTF(String value) throws IOException {
        file.write(BinaryData.encodeUtf(value));
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
