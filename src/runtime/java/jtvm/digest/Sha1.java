package jtvm.digest;

import java.util.Arrays;

/** SHA-1, as FIPS 180-4 defines it. */
public final class Sha1 extends BlockDigest {
    private static final int[] CONSTANTS = {0x5a827999, 0x6ed9eba1, 0x8f1bbcdc, 0xca62c1d6};

    public Sha1(String algorithm) {
        super(algorithm, 4, true, 20, 0x67452301L, 0xefcdab89L, 0x98badcfeL, 0x10325476L, 0xc3d2e1f0L);
    }

    @Override
    long[] compress(long[] state, long[] block) {
        long[] schedule = Arrays.copyOf(block, 80);
        long[] words = state.clone();
        for (int step = 0; step < schedule.length; step++) {
            if (step >= block.length) {
                schedule[step] = Integer.rotateLeft(
                        (int) (schedule[step - 3] ^ schedule[step - 8] ^ schedule[step - 14] ^ schedule[step - 16]), 1);
            }
            int round = step / 20;
            long mixed = switch (round) {
                case 0 -> Sha2.choice(words[1], words[2], words[3]);
                case 2 -> Sha2.majority(words[1], words[2], words[3]);
                default -> words[1] ^ words[2] ^ words[3];
            };
            long next = Integer.rotateLeft((int) words[0], 5) + mixed + words[4] + CONSTANTS[round] + schedule[step];
            words[1] = Integer.rotateLeft((int) words[1], 30);
            System.arraycopy(words, 0, words, 1, 4);
            words[0] = next;
        }
        return words;
    }
}
