package java.lang;

import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;

/** A short as an object. */
@Rules(is = Trait.VALUE, calls = @Calls(to = "*"))
public final class Short extends Number implements Comparable<Short> {
    public static final short MIN_VALUE = -32768;
    public static final short MAX_VALUE = 32767;
    public static final int SIZE = 16;
    public static final int BYTES = SIZE / 8;
    public static final Class<Short> TYPE = (Class<Short>) Vm.primitiveClass("short");
    private final short value;

    public Short(short value) {
        this.value = value;
    }

    public Short(String text) {
        this(parseShort(text));
    }

    public static Short valueOf(short value) {
        return value == (byte) value ? Small.BOXES[value + 128] : new Short(value);
    }

    public static Short valueOf(String text) {
        return parseShort(text);
    }

    public static short parseShort(String text) {
        return parseShort(text, 10);
    }

    public static short parseShort(String text, int radix) {
        return (short) Digits.parseSmall(text, radix, MIN_VALUE, MAX_VALUE);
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
        return other instanceof Short that && that.value == value;
    }

    @Override
    public int hashCode() {
        return value;
    }

    @Override
    public int compareTo(Short other) {
        return value - other.value;
    }

    @Override
    public String toString() {
        return String.valueOf(value);
    }

    public static int hashCode(short value) {
        return value;
    }

    public static int compareUnsigned(short a, short b) {
        return (a & 0xffff) - (b & 0xffff);
    }

    public static int compare(short a, short b) {
        return a - b;
    }

    public static String toString(short value) {
        return String.valueOf(value);
    }

    public static int toUnsignedInt(short value) {
        return value & 0xffff;
    }

    public static long toUnsignedLong(short value) {
        return value & 0xffff;
    }

    private static final class Small {
        static final Short[] BOXES = new Short[256];

        static {
            for (int i = 0; i < BOXES.length; i++) {
                BOXES[i] = new Short((short) (i - 128));
            }
        }
    }

    public static short reverseBytes(short value) {
        return (short) Character.reverseBytes((char) value);
    }
}
