package java.security;

import java.nio.ByteBuffer;
import java.util.Arrays;
import jtvm.digest.Md5;
import jtvm.digest.Sha1;
import jtvm.digest.Sha2;
import jtvm.lang.Vm;

/** A cryptographic hash: MD5, SHA-1, SHA-224, SHA-256, SHA-384 or SHA-512. */
public abstract class MessageDigest extends MessageDigestSpi {
    private final String algorithm;

    protected MessageDigest(String algorithm) {
        this.algorithm = algorithm;
    }

    public static MessageDigest getInstance(String algorithm) throws NoSuchAlgorithmException {
        return switch (algorithm.toUpperCase()) {
            case "MD5" -> new Md5(algorithm);
            case "SHA", "SHA1", "SHA-1" -> new Sha1(algorithm);
            case "SHA224", "SHA-224" -> new Sha2(algorithm, 224);
            case "SHA256", "SHA-256" -> new Sha2(algorithm, 256);
            case "SHA384", "SHA-384" -> new Sha2(algorithm, 384);
            case "SHA512", "SHA-512" -> new Sha2(algorithm, 512);
            default -> {
                Vm.assume("there is no digest " + algorithm);
                throw new NoSuchAlgorithmException(algorithm + " MessageDigest not available");
            }
        };
    }

    public static boolean isEqual(byte[] a, byte[] b) {
        return Arrays.equals(a, b);
    }

    public final String getAlgorithm() {
        return algorithm;
    }

    public final int getDigestLength() {
        return engineGetDigestLength();
    }

    public void update(byte value) {
        engineUpdate(value);
    }

    public void update(byte[] bytes) {
        engineUpdate(bytes, 0, bytes.length);
    }

    public void update(byte[] bytes, int offset, int length) {
        if (bytes == null) {
            throw new IllegalArgumentException("No input buffer given");
        }
        if (bytes.length - offset < length) {
            throw new IllegalArgumentException("Input buffer too short");
        }
        engineUpdate(bytes, offset, length);
    }

    public final void update(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.get(bytes);
        engineUpdate(bytes, 0, bytes.length);
    }

    public byte[] digest() {
        return engineDigest();
    }

    public byte[] digest(byte[] bytes) {
        update(bytes);
        return digest();
    }

    public int digest(byte[] target, int offset, int length) throws DigestException {
        if (length < getDigestLength()) {
            throw new DigestException("Length must be at least " + getDigestLength() + " for " + algorithm + "digests");
        }
        byte[] digest = digest();
        System.arraycopy(digest, 0, target, offset, digest.length);
        return digest.length;
    }

    public void reset() {
        engineReset();
    }

    @Override
    public Object clone() throws CloneNotSupportedException {
        return super.clone();
    }
}
