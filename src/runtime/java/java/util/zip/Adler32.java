package java.util.zip;

/** The checksum of zlib: the sum of the bytes, and the sum of those sums. */
public class Adler32 implements Checksum {
    private static final int MODULUS = 65_521;

    private int sum = 1;
    private int sumOfSums;

    public Adler32() {}

    @Override
    public void update(int next) {
        sum = (sum + (next & 0xff)) % MODULUS;
        sumOfSums = (sumOfSums + sum) % MODULUS;
    }

    @Override
    public void update(byte[] bytes, int offset, int length) {
        Crc.checkRange(bytes, offset, length);
        for (int i = 0; i < length; i++) {
            update(bytes[offset + i]);
        }
    }

    @Override
    public long getValue() {
        return (long) sumOfSums << 16 | sum;
    }

    @Override
    public void reset() {
        sum = 1;
        sumOfSums = 0;
    }
}
