package java.util.zip;

/** Division by a polynomial over the bits, with the lowest bit first and a table for whole bytes. */
final class Crc {
    private final int[] remainders = new int[256];

    Crc(int polynomial) {
        for (int value = 0; value < remainders.length; value++) {
            int remainder = value;
            for (int bit = 0; bit < 8; bit++) {
                remainder = remainder >>> 1 ^ ((remainder & 1) == 0 ? 0 : polynomial);
            }
            remainders[value] = remainder;
        }
    }

    static void checkRange(byte[] bytes, int offset, int length) {
        if (offset < 0 || length < 0 || length > bytes.length - offset) {
            throw new ArrayIndexOutOfBoundsException();
        }
    }

    int extend(int check, int next) {
        int remainder = ~check;
        return ~(remainder >>> 8 ^ remainders[(remainder ^ next) & 0xff]);
    }
}
