package java.security;

import java.util.Arrays;
import java.util.Random;

/** Stands in for a secure generator with values that follow from the run's seed. It is not secure. */
public class SecureRandom extends Random {
    public SecureRandom() {}

    public SecureRandom(byte[] seed) {
        setSeed(seed);
    }

    public static SecureRandom getInstanceStrong() throws NoSuchAlgorithmException {
        return new SecureRandom();
    }

    public void setSeed(byte[] seed) {
        setSeed(nextLong() ^ Arrays.hashCode(seed));
    }

    public byte[] generateSeed(int length) {
        byte[] seed = new byte[length];
        nextBytes(seed);
        return seed;
    }
}
