package java.lang;

import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;

/** A long as an object, and operations on long values. */
@Rules(is = Trait.VALUE, calls = @Calls(to = "*"))
public final class Long extends Number implements Comparable<Long> {
    public static final long MIN_VALUE = 0x8000000000000000L;
    public static final long MAX_VALUE = 0x7fffffffffffffffL;
    public static final int SIZE = 64;
    public static final int BYTES = SIZE / 8;
    public static final Class<Long> TYPE = (Class<Long>) Vm.primitiveClass("long");
    private final long value;

    public Long(long value) {
        this.value = value;
    }

    public Long(String text) {
        this(parseLong(text));
    }

    public static Long valueOf(long value) {
        return value >= -128 && value <= 127 ? Small.BOXES[(int) value + 128] : new Long(value);
    }

    public static Long valueOf(String text) {
        return parseLong(text);
    }

    public static Long valueOf(String text, int radix) {
        return parseLong(text, radix);
    }

    public static Long decode(String text) {
        return Digits.decode(text, MIN_VALUE, MAX_VALUE);
    }

    public static long parseLong(String text) {
        return parseLong(text, 10);
    }

    public static long parseLong(String text, int radix) {
        return Digits.parse(text, radix, MIN_VALUE, MAX_VALUE);
    }

    public static long parseUnsignedLong(String text) {
        return parseUnsignedLong(text, 10);
    }

    public static Long getLong(String property, long fallback) {
        try {
            return decode(System.getProperty(property, ""));
        } catch (NumberFormatException unset) {
            return fallback;
        }
    }

    @Override
    public int intValue() {
        return (int) value;
    }

    @Override
    public long longValue() {
        return value;
    }

    @Override
    public float floatValue() {
        return value;
    }

    @Override
    public double doubleValue() {
        return value;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Long && ((Long) other).value == value;
    }

    @Override
    public int hashCode() {
        return hashCode(value);
    }

    @Override
    public int compareTo(Long other) {
        return compare(value, other.value);
    }

    @Override
    public String toString() {
        return String.valueOf(value);
    }

    public static int hashCode(long value) {
        return (int) (value ^ value >>> 32);
    }

    public static int compare(long a, long b) {
        return a < b ? -1 : a == b ? 0 : 1;
    }

    public static int compareUnsigned(long a, long b) {
        return compare(a ^ MIN_VALUE, b ^ MIN_VALUE);
    }

    public static String toString(long value) {
        return String.valueOf(value);
    }

    public static String toString(long value, int radix) {
        return Digits.signed(value, radix);
    }

    public static String toUnsignedString(long value, int radix) {
        return Digits.unsigned(value, radix);
    }

    public static String toUnsignedString(long value) {
        return toUnsignedString(value, 10);
    }

    public static String toHexString(long value) {
        return toUnsignedString(value, 16);
    }

    public static String toOctalString(long value) {
        return toUnsignedString(value, 8);
    }

    public static String toBinaryString(long value) {
        return toUnsignedString(value, 2);
    }

    public static long sum(long a, long b) {
        return a + b;
    }

    public static long max(long a, long b) {
        return Math.max(a, b);
    }

    public static long min(long a, long b) {
        return Math.min(a, b);
    }

    public static int signum(long value) {
        return compare(value, 0);
    }

    public static long highestOneBit(long value) {
        return value & MIN_VALUE >>> numberOfLeadingZeros(value);
    }

    public static long lowestOneBit(long value) {
        return value & -value;
    }

    public static int numberOfTrailingZeros(long value) {
        return bitCount(~value & value - 1);
    }

    public static int numberOfLeadingZeros(long value) {
        for (int shift = 1; shift < SIZE; shift *= 2) {
            value |= value >>> shift;
        }
        return bitCount(~value);
    }

    public static long rotateLeft(long value, int distance) {
        return value << distance | value >>> -distance;
    }

    public static long rotateRight(long value, int distance) {
        return value >>> distance | value << -distance;
    }

    public static long reverse(long value) {
        long result = 0;
        for (int i = 0; i < SIZE; i++) {
            result = result << 1 | value >>> i & 1;
        }
        return result;
    }

    public static long reverseBytes(long value) {
        long result = 0;
        for (int i = 0; i < SIZE; i += 8) {
            result = result << 8 | value >>> i & 0xff;
        }
        return result;
    }

    public static long remainderUnsigned(long a, long b) {
        return a - divideUnsigned(a, b) * b;
    }

    public static int bitCount(long value) {
        long pairs = (value & 0x5555555555555555L) + (value >>> 1 & 0x5555555555555555L);
        long nibbles = (pairs & 0x3333333333333333L) + (pairs >>> 2 & 0x3333333333333333L);
        long bytes = nibbles + (nibbles >>> 4) & 0x0f0f0f0f0f0f0f0fL;
        return (int) (bytes * 0x0101010101010101L >>> 56);
    }

    public static long divideUnsigned(long a, long b) {
        if (b < 0) {
            return compareUnsigned(a, b) < 0 ? 0 : 1;
        }
        if (a >= 0) {
            return a / b;
        }
        long estimate = (a >>> 1) / b << 1;
        return compareUnsigned(a - estimate * b, b) < 0 ? estimate : estimate + 1;
    }

    public static long parseUnsignedLong(String text, int radix) {
        return Digits.parseUnsigned(text, radix, -1);
    }

    public static long compress(long value, long mask) {
        long packed = 0;
        long place = 1;
        for (long rest = mask; rest != 0; rest &= rest - 1, place <<= 1) {
            packed |= (value & rest & -rest) != 0 ? place : 0;
        }
        return packed;
    }

    public static long expand(long value, long mask) {
        long spread = 0;
        for (long rest = mask; rest != 0; rest &= rest - 1, value >>>= 1) {
            spread |= (value & 1) != 0 ? rest & -rest : 0;
        }
        return spread;
    }

    private static final class Small {
        static final Long[] BOXES = new Long[256];

        static {
            for (int i = 0; i < BOXES.length; i++) {
                BOXES[i] = new Long(i - 128);
            }
        }
    }
}
