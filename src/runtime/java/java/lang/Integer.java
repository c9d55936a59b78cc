package java.lang;

import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;

/** An int as an object, and operations on int values. */
@Rules(is = Trait.VALUE, calls = @Calls(to = "*"))
public final class Integer extends Number implements Comparable<Integer> {
    public static final int MIN_VALUE = 0x80000000;
    public static final int MAX_VALUE = 0x7fffffff;
    public static final int SIZE = 32;
    public static final int BYTES = SIZE / 8;
    public static final Class<Integer> TYPE = (Class<Integer>) Vm.primitiveClass("int");
    private final int value;

    public Integer(int value) {
        this.value = value;
    }

    public Integer(String text) {
        this(parseInt(text));
    }

    public static Integer valueOf(int value) {
        return value >= -128 && value <= 127 ? Small.BOXES[value + 128] : new Integer(value);
    }

    public static Integer valueOf(String text) {
        return parseInt(text);
    }

    public static Integer valueOf(String text, int radix) {
        return parseInt(text, radix);
    }

    public static Integer decode(String text) {
        return (int) Digits.decode(text, MIN_VALUE, MAX_VALUE);
    }

    public static int parseInt(String text) {
        return parseInt(text, 10);
    }

    public static int parseInt(String text, int radix) {
        return (int) Digits.parse(text, radix, MIN_VALUE, MAX_VALUE);
    }

    public static int parseInt(CharSequence text, int begin, int end, int radix) {
        return parseInt(text.subSequence(begin, end).toString(), radix);
    }

    public static int parseUnsignedInt(String text) {
        return parseUnsignedInt(text, 10);
    }

    public static Integer getInteger(String property, int fallback) {
        try {
            return decode(System.getProperty(property, ""));
        } catch (NumberFormatException unset) {
            return fallback;
        }
    }

    @Override
    public int intValue() {
        return value;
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
        return other instanceof Integer && ((Integer) other).value == value;
    }

    @Override
    public int hashCode() {
        return hashCode(value);
    }

    @Override
    public int compareTo(Integer other) {
        return compare(value, other.value);
    }

    @Override
    public String toString() {
        return String.valueOf(value);
    }

    public static int hashCode(int value) {
        return value;
    }

    public static int compare(int a, int b) {
        return a < b ? -1 : a == b ? 0 : 1;
    }

    public static int compareUnsigned(int a, int b) {
        return compare(a ^ MIN_VALUE, b ^ MIN_VALUE);
    }

    public static String toString(int value) {
        return String.valueOf(value);
    }

    public static String toString(int value, int radix) {
        return Digits.signed(value, radix);
    }

    public static String toUnsignedString(int value, int radix) {
        return Digits.unsigned(toUnsignedLong(value), radix);
    }

    public static String toUnsignedString(int value) {
        return toUnsignedString(value, 10);
    }

    public static String toHexString(int value) {
        return toUnsignedString(value, 16);
    }

    public static String toOctalString(int value) {
        return toUnsignedString(value, 8);
    }

    public static String toBinaryString(int value) {
        return toUnsignedString(value, 2);
    }

    public static int sum(int a, int b) {
        return a + b;
    }

    public static int max(int a, int b) {
        return Math.max(a, b);
    }

    public static int min(int a, int b) {
        return Math.min(a, b);
    }

    public static int signum(int value) {
        return compare(value, 0);
    }

    public static int highestOneBit(int value) {
        return value & MIN_VALUE >>> numberOfLeadingZeros(value);
    }

    public static int lowestOneBit(int value) {
        return value & -value;
    }

    public static int numberOfTrailingZeros(int value) {
        return bitCount(~value & value - 1);
    }

    public static int numberOfLeadingZeros(int value) {
        for (int shift = 1; shift < SIZE; shift *= 2) {
            value |= value >>> shift;
        }
        return bitCount(~value);
    }

    public static int rotateLeft(int value, int distance) {
        return value << distance | value >>> -distance;
    }

    public static int rotateRight(int value, int distance) {
        return value >>> distance | value << -distance;
    }

    public static int reverse(int value) {
        int result = 0;
        for (int i = 0; i < SIZE; i++) {
            result = result << 1 | value >>> i & 1;
        }
        return result;
    }

    public static int reverseBytes(int value) {
        int result = 0;
        for (int i = 0; i < SIZE; i += 8) {
            result = result << 8 | value >>> i & 0xff;
        }
        return result;
    }

    public static int remainderUnsigned(int a, int b) {
        return a - divideUnsigned(a, b) * b;
    }

    public static int bitCount(int value) {
        return Long.bitCount(toUnsignedLong(value));
    }

    public static long toUnsignedLong(int value) {
        return value & 0xffffffffL;
    }

    public static int divideUnsigned(int a, int b) {
        return (int) (toUnsignedLong(a) / toUnsignedLong(b));
    }

    public static int parseUnsignedInt(String text, int radix) {
        return (int) Digits.parseUnsigned(text, radix, 0xffffffffL);
    }

    public static int compress(int value, int mask) {
        return (int) Long.compress(value, toUnsignedLong(mask));
    }

    public static int expand(int value, int mask) {
        return (int) Long.expand(value, toUnsignedLong(mask));
    }

    private static final class Small {
        static final Integer[] BOXES = new Integer[256];

        static {
            for (int i = 0; i < BOXES.length; i++) {
                BOXES[i] = new Integer(i - 128);
            }
        }
    }
}
