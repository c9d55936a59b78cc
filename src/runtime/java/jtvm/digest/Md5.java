package jtvm.digest;

/** MD5, as RFC 1321 defines it. */
public final class Md5 extends BlockDigest {
    private static final int[][] ROTATIONS = {{7, 12, 17, 22}, {5, 9, 14, 20}, {4, 11, 16, 23}, {6, 10, 15, 21}};

    // Each round goes through the block from its own start, with its own stride.
    private static final int[] STARTS = {0, 1, 5, 0};
    private static final int[] STRIDES = {1, 5, 3, 7};

    private static final int[] SINES = new int[64];

    static {
        for (int i = 0; i < SINES.length; i++) {
            SINES[i] = (int) (long) (Math.abs(Math.sin(i + 1)) * 0x1p32);
        }
    }
    public Md5(String algorithm) {
        super(algorithm, 4, false, 16, 0x67452301L, 0xefcdab89L, 0x98badcfeL, 0x10325476L);
    }

    @Override
    long[] compress(long[] state, long[] block) {
        long[] words = state.clone();
        for (int step = 0; step < SINES.length; step++) {
            int round = step / 16;
            // The word that changes moves back by one place at each step.
            int target = -step & 3;
            long x = words[target + 1 & 3];
            long y = words[target + 2 & 3];
            long z = words[target + 3 & 3];
            long mixed = switch (round) {
                case 0 -> x& y | ~x& z;
                case 1 -> x& z | y & ~z;
                case 2 -> x ^ y ^ z;
                default -> y ^ (x | ~z);
            };
            long sum = words[target] + mixed + block[(STARTS[round] + STRIDES[round] * step) % 16] + SINES[step];
            words[target] = x + Integer.rotateLeft((int) sum, ROTATIONS[round][step % 4]);
        }
        return words;
    }
}
