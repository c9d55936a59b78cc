package java.math;

import java.util.Random;
import java.util.function.IntBinaryOperator;

/** An integer of any size. */
public class BigInteger extends Number implements Comparable<BigInteger> {
    public static final BigInteger ZERO = valueOf(0);
    public static final BigInteger ONE = valueOf(1);
    public static final BigInteger TWO = valueOf(2);
    public static final BigInteger TEN = valueOf(10);

    /** So many digits of any radix fit one word. */
    private static final int CHUNK = 6;

    private static final int[] WITNESSES = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41};
    private final int sign;
    private final int[] magnitude;

    private BigInteger(int[] magnitude, int sign) {
        this.magnitude = magnitude;
        this.sign = magnitude.length == 0 ? 0 : sign;
    }

    public BigInteger(String text) {
        this(text, 10);
    }

    public BigInteger(String text, int radix) {
        this(parse(text, radix), text.startsWith("-") ? -1 : 1);
    }

    /** From two's complement, with the highest byte first. */
    public BigInteger(byte[] bytes) {
        this(signed(bytes));
    }

    public BigInteger(int sign, byte[] magnitude) {
        this(words(magnitude), sign);
        if (sign < -1 || sign > 1) {
            throw new NumberFormatException("Invalid signum value");
        }
        if (sign == 0 && this.magnitude.length > 0) {
            throw new NumberFormatException("signum-magnitude mismatch");
        }
    }

    private BigInteger(BigInteger value) {
        this(value.magnitude, value.sign);
    }

    public BigInteger(int bits, Random random) {
        this(draw(bits, random), 1);
    }

    public static BigInteger valueOf(long value) {
        long size = Math.abs(value);
        return new BigInteger(
                Naturals.trim(new int[] {(int) size, (int) (size >>> 32)}), Long.signum(value));
    }

    public static BigInteger probablePrime(int bits, Random random) {
        if (bits < 2) {
            throw new ArithmeticException("bitLength < 2");
        }
        while (true) {
            BigInteger candidate = new BigInteger(bits, random).setBit(bits - 1);
            if (candidate.isProbablePrime(1)) {
                return candidate;
            }
        }
    }

    public int signum() {
        return sign;
    }

    public BigInteger negate() {
        return new BigInteger(magnitude, -sign);
    }

    public BigInteger abs() {
        return new BigInteger(magnitude, 1);
    }

    public BigInteger add(BigInteger other) {
        if (Naturals.compare(magnitude, other.magnitude) < 0) {
            return other.add(this);
        }
        return new BigInteger(Naturals.add(magnitude, other.magnitude, sign * other.sign), sign);
    }

    public BigInteger subtract(BigInteger other) {
        return add(other.negate());
    }

    public BigInteger multiply(BigInteger other) {
        return new BigInteger(Naturals.multiply(magnitude, other.magnitude), sign * other.sign);
    }

    public BigInteger[] divideAndRemainder(BigInteger divisor) {
        if (divisor.sign == 0) {
            throw new ArithmeticException("BigInteger divide by zero");
        }
        int[][] parts = Naturals.divide(magnitude, divisor.magnitude);
        return new BigInteger[] {
            new BigInteger(parts[0], sign * divisor.sign), new BigInteger(parts[1], sign)
        };
    }

    public BigInteger divide(BigInteger divisor) {
        return divideAndRemainder(divisor)[0];
    }

    public BigInteger remainder(BigInteger divisor) {
        return divideAndRemainder(divisor)[1];
    }

    public BigInteger mod(BigInteger modulus) {
        if (modulus.sign <= 0) {
            throw new ArithmeticException("BigInteger: modulus not positive");
        }
        BigInteger rest = remainder(modulus);
        return rest.sign < 0 ? rest.add(modulus) : rest;
    }

    public BigInteger pow(int exponent) {
        if (exponent < 0) {
            throw new ArithmeticException("Negative exponent");
        }
        if (exponent == 0) {
            return ONE;
        }
        BigInteger root = pow(exponent / 2);
        return exponent % 2 == 0 ? root.multiply(root) : root.multiply(root).multiply(this);
    }

    public BigInteger modPow(BigInteger exponent, BigInteger modulus) {
        if (exponent.sign < 0) {
            return modInverse(modulus).modPow(exponent.negate(), modulus);
        }
        BigInteger result = ONE.mod(modulus);
        for (int bit = exponent.bitLength() - 1; bit >= 0; bit--) {
            result =
                    result.multiply(result)
                            .multiply(exponent.testBit(bit) ? this : ONE)
                            .mod(modulus);
        }
        return result;
    }

    public BigInteger modInverse(BigInteger modulus) {
        BigInteger a = modulus;
        BigInteger b = mod(modulus);
        BigInteger factorOfA = ZERO;
        BigInteger factorOfB = ONE;
        while (b.sign != 0) {
            BigInteger[] parts = a.divideAndRemainder(b);
            BigInteger next = factorOfA.subtract(parts[0].multiply(factorOfB));
            a = b;
            b = parts[1];
            factorOfA = factorOfB;
            factorOfB = next;
        }
        if (!a.equals(ONE)) {
            throw new ArithmeticException("BigInteger not invertible.");
        }
        return factorOfA.mod(modulus);
    }

    public BigInteger gcd(BigInteger other) {
        BigInteger a = abs();
        BigInteger b = other.abs();
        while (b.sign != 0) {
            BigInteger rest = a.remainder(b);
            a = b;
            b = rest;
        }
        return a;
    }

    public BigInteger sqrt() {
        if (sign < 0) {
            throw new ArithmeticException("Negative BigInteger");
        }
        BigInteger root = ONE.shiftLeft(bitLength() / 2 + 1);
        while (root.multiply(root).compareTo(this) > 0) {
            root = root.add(divide(root)).shiftRight(1);
        }
        return root;
    }

    /** The Miller-Rabin test with fixed witnesses, which is exact up to 81 bits. */
    public boolean isProbablePrime(int certainty) {
        if (certainty <= 0) {
            return true;
        }
        BigInteger n = abs();
        if (n.equals(ONE)) {
            return false;
        }
        for (int witness : WITNESSES) {
            if (n.remainder(valueOf(witness)).sign == 0) {
                return n.equals(valueOf(witness));
            }
        }
        BigInteger last = n.subtract(ONE);
        int twos = last.getLowestSetBit();
        for (int witness : WITNESSES) {
            BigInteger power = valueOf(witness).modPow(last.shiftRight(twos), n);
            boolean passed = power.equals(ONE);
            for (int i = 0; i < twos && !passed; i++) {
                passed = power.equals(last);
                power = power.multiply(power).mod(n);
            }
            if (!passed) {
                return false;
            }
        }
        return true;
    }

    public BigInteger nextProbablePrime() {
        BigInteger candidate = add(ONE);
        while (!candidate.isProbablePrime(1)) {
            candidate = candidate.add(ONE);
        }
        return candidate;
    }

    public BigInteger shiftLeft(int distance) {
        return sign < 0 && distance < 0
                ? not().shiftLeft(distance).not()
                : new BigInteger(Naturals.shift(magnitude, distance), sign);
    }

    public BigInteger shiftRight(int distance) {
        return shiftLeft(-distance);
    }

    public BigInteger not() {
        return negate().subtract(ONE);
    }

    public BigInteger and(BigInteger other) {
        return bitwise(other, (a, b) -> a & b);
    }

    public BigInteger or(BigInteger other) {
        return bitwise(other, (a, b) -> a | b);
    }

    public BigInteger xor(BigInteger other) {
        return bitwise(other, (a, b) -> a ^ b);
    }

    public boolean testBit(int index) {
        return sign < 0
                ? !not().testBit(index)
                : (Naturals.word(magnitude, index >> 5) >> (index & 31) & 1) != 0;
    }

    public BigInteger setBit(int index) {
        return or(ONE.shiftLeft(index));
    }

    public BigInteger clearBit(int index) {
        return and(ONE.shiftLeft(index).not());
    }

    public int bitLength() {
        return Naturals.bitLength(differingBits());
    }

    public int bitCount() {
        int count = 0;
        for (int word : differingBits()) {
            count += Integer.bitCount(word);
        }
        return count;
    }

    public int getLowestSetBit() {
        for (int i = 0; i < magnitude.length; i++) {
            if (magnitude[i] != 0) {
                return 32 * i + Integer.numberOfTrailingZeros(magnitude[i]);
            }
        }
        return -1;
    }

    @Override
    public int compareTo(BigInteger other) {
        return sign != other.sign
                ? Integer.compare(sign, other.sign)
                : sign * Naturals.compare(magnitude, other.magnitude);
    }

    public BigInteger min(BigInteger other) {
        return compareTo(other) < 0 ? this : other;
    }

    public BigInteger max(BigInteger other) {
        return compareTo(other) > 0 ? this : other;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof BigInteger that && compareTo(that) == 0;
    }

    @Override
    public int hashCode() {
        int hash = 0;
        for (int i = magnitude.length - 1; i >= 0; i--) {
            hash = 31 * hash + magnitude[i];
        }
        return hash * sign;
    }

    @Override
    public int intValue() {
        return (int) longValue();
    }

    @Override
    public long longValue() {
        return sign * (Naturals.word(magnitude, 1) << 32 | Naturals.word(magnitude, 0));
    }

    @Override
    public float floatValue() {
        return Float.parseFloat(toString());
    }

    @Override
    public double doubleValue() {
        return Double.parseDouble(toString());
    }

    public int intValueExact() {
        if (bitLength() >= Integer.SIZE) {
            throw new ArithmeticException("BigInteger out of int range");
        }
        return intValue();
    }

    public long longValueExact() {
        if (bitLength() >= Long.SIZE) {
            throw new ArithmeticException("BigInteger out of long range");
        }
        return longValue();
    }

    @Override
    public String toString() {
        return toString(10);
    }

    public String toString(int radix) {
        int[] unit = {(int) (long) Math.pow(radix, CHUNK)};
        StringBuilder reversed = new StringBuilder();
        int[] rest = magnitude;
        while (rest.length > 0) {
            int[][] parts = Naturals.divide(rest, unit);
            rest = parts[0];
            long chunk = Naturals.word(parts[1], 0);
            for (int i = 0; i < CHUNK && (chunk > 0 || rest.length > 0); i++) {
                reversed.append(Character.forDigit((int) (chunk % radix), radix));
                chunk /= radix;
            }
        }
        return sign == 0 ? "0" : reversed.append(sign < 0 ? "-" : "").reverse().toString();
    }

    /** The bits of the two's complement that differ from its sign. */
    private int[] differingBits() {
        return sign < 0 ? not().magnitude : magnitude;
    }

    private BigInteger bitwise(BigInteger other, IntBinaryOperator operator) {
        int[] a = differingBits();
        int[] b = other.differingBits();
        int fill = operator.applyAsInt(sign >> 1, other.sign >> 1);
        int[] bits = new int[Math.max(a.length, b.length)];
        for (int i = 0; i < bits.length; i++) {
            bits[i] =
                    fill
                            ^ operator.applyAsInt(
                                    (int) Naturals.word(a, i) ^ sign >> 1,
                                    (int) Naturals.word(b, i) ^ other.sign >> 1);
        }
        BigInteger result = new BigInteger(Naturals.trim(bits), 1);
        return fill == 0 ? result : result.not();
    }

    private static int[] parse(String text, int radix) {
        int start = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
        if (start == text.length()) {
            throw new NumberFormatException("Zero length BigInteger");
        }
        if (text.lastIndexOf('-') > 0 || text.lastIndexOf('+') > 0) {
            throw new NumberFormatException("Illegal embedded sign character");
        }
        BigInteger value = ZERO;
        for (; start < text.length(); start += CHUNK) {
            String chunk = text.substring(start, Math.min(start + CHUNK, text.length()));
            value =
                    value.multiply(valueOf((long) Math.pow(radix, chunk.length())))
                            .add(valueOf(Long.parseLong(chunk, radix)));
        }
        return value.magnitude;
    }

    private static int[] draw(int bits, Random random) {
        byte[] bytes = new byte[(bits + 7) / 8];
        random.nextBytes(bytes);
        int[] words = new int[(bits + 31) / 32];
        for (int i = 0; i < bytes.length; i++) {
            words[i / 4] |= (bytes[bytes.length - 1 - i] & (1 << Math.min(8, bits - 8 * i)) - 1) << 8 * (i % 4);
        }
        return Naturals.trim(words);
    }

    public byte[] toByteArray() {
        byte[] bytes = new byte[bitLength() / 8 + 1];
        // The bits of a negative number are those of its complement, inverted.
        int[] words = (sign < 0 ? not() : this).magnitude;
        for (int i = 0; i < bytes.length; i++) {
            int bits = i / 4 < words.length ? words[i / 4] >> i % 4 * 8 : 0;
            bytes[bytes.length - 1 - i] = (byte) (sign < 0 ? ~bits : bits);
        }
        return bytes;
    }

    private static BigInteger signed(byte[] bytes) {
        if (bytes.length == 0) {
            throw new NumberFormatException("Zero length BigInteger");
        }
        BigInteger unsigned = new BigInteger(1, bytes);
        return bytes[0] < 0 ? unsigned.subtract(ONE.shiftLeft(8 * bytes.length)) : unsigned;
    }

    private static int[] words(byte[] bytes) {
        int[] words = new int[(bytes.length + 3) / 4];
        for (int i = 0; i < bytes.length; i++) {
            words[i / 4] |= (bytes[bytes.length - 1 - i] & 0xff) << i % 4 * 8;
        }
        return Naturals.trim(words);
    }

    public BigInteger andNot(BigInteger other) {
        return and(other.not());
    }

    public BigInteger flipBit(int index) {
        return testBit(index) ? clearBit(index) : setBit(index);
    }

    public BigInteger parallelMultiply(BigInteger other) {
        return multiply(other);
    }
}
