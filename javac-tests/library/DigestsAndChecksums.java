// Digests at the lengths where padding changes, checksums, and the texts of bytes.
import java.math.BigInteger;
import java.security.*;
import java.util.*;
import java.util.zip.*;

public class DigestsAndChecksums {
    public static void main(String[] args) throws Exception {
        byte[] noise = new byte[300];
        new Random(1).nextBytes(noise);
        for (String name : "MD5 SHA-1 SHA-224 SHA-256 SHA-384 SHA-512".split(" ")) {
            MessageDigest one = MessageDigest.getInstance(name);
            MessageDigest all = MessageDigest.getInstance(name);
            for (int length : new int[] {0, 55, 56, 64, 111, 112, 128, 300}) {
                all.update(one.digest(Arrays.copyOf(noise, length)));
            }
            MessageDigest copy = (MessageDigest) all.clone();
            show(()
                            -> HexFormat.of().formatHex(all.digest()) + " "
                            + Base64.getUrlEncoder().encodeToString(copy.digest(noise)));
        }
        show(() -> MessageDigest.getInstance("MD9"));
        String lines = Base64.getMimeEncoder().encodeToString(Arrays.copyOf(noise, 100));
        show(() -> lines.lines().toList() + " " + new BigInteger(1, Base64.getMimeDecoder().decode(lines)).bitCount());
        for (String hex : List.of("00", "80", "ff7f", "00ff", "ff00000000", "0102030405")) {
            BigInteger number = new BigInteger(HexFormat.of().parseHex(hex));
            show(() -> number + " " + HexFormat.of().formatHex(number.negate().toByteArray()));
        }
        for (Checksum sum : List.of(new CRC32(), new CRC32C(), new Adler32())) {
            sum.update(noise);
            sum.update(-1);
            show(sum::getValue);
        }
        show(() -> UUID.nameUUIDFromBytes(noise) + " " + UUID.randomUUID().variant());
        show(() -> Arrays.toString(HexFormat.ofDelimiter(", ").withPrefix("#").parseHex("#0a, #Ff")));
        show(() -> HexFormat.of().parseHex("abc"));
        show(() -> Arrays.toString(BitSet.valueOf(Arrays.copyOf(noise, 11)).toByteArray()));
    }

    interface Step {
        Object run() throws Exception;
    }

    static void show(Step step) {
        try {
            Object result = step.run();
            System.out.println(result instanceof Object[] all ? Arrays.deepToString(all) : result);
        } catch (Exception e) {
            System.out.println(e.getClass().getName() + ": " + e.getMessage());
        }
    }
}
