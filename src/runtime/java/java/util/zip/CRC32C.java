package java.util.zip;

/** The cyclic redundancy check of iSCSI. */
public class CRC32C implements Checksum {
    private static final Crc CRC = new Crc(0x82f63b78);

    private int value;

    public CRC32C() {}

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
