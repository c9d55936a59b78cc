package java.util.zip;

/** The cyclic redundancy check of zip files. */
public class CRC32 implements Checksum {
    private static final Crc CRC = new Crc(0xedb88320);

    private int value;

    public CRC32() {}

    @Override
    public void update(int next) {
        value = CRC.extend(value, next);
    }

    @Override
    public void update(byte[] bytes, int offset, int length) {
        Crc.checkRange(bytes, offset, length);
        for (int i = 0; i < length; i++) {
            value = CRC.extend(value, bytes[offset + i]);
        }
    }

    @Override
    public long getValue() {
        return value & 0xffffffffL;
    }

    @Override
    public void reset() {
        value = 0;
    }
}
