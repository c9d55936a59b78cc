package java.lang;

import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;

/** A byte as an object. */
@Rules(is = Trait.VALUE, calls = @Calls(to = "*"))
public final class Byte extends Number implements Comparable<Byte> {
    public static final byte MIN_VALUE = -128;
    public static final byte MAX_VALUE = 127;
    public static final int SIZE = 8;
    public static final int BYTES = SIZE / 8;
    public static final Class<Byte> TYPE = (Class<Byte>) Vm.primitiveClass("byte");
    private final byte value;

    public Byte(byte value) {
        this.value = value;
    }

    public Byte(String text) {
        this(parseByte(text));
    }

    public static Byte valueOf(byte value) {
        return value == (byte) value ? Small.BOXES[value + 128] : new Byte(value);
    }

    public static Byte valueOf(String text) {
        return parseByte(text);
    }

    public static byte parseByte(String text) {
        return parseByte(text, 10);
    }

    public static byte parseByte(String text, int radix) {
        return (byte) Digits.parseSmall(text, radix, MIN_VALUE, MAX_VALUE);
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
        return other instanceof Byte that && that.value == value;
    }

    @Override
    public int hashCode() {
        return value;
    }

    @Override
    public int compareTo(Byte other) {
        return value - other.value;
    }

    @Override
    public String toString() {
        return String.valueOf(value);
    }

    public static int hashCode(byte value) {
        return value;
    }

    public static int compareUnsigned(byte a, byte b) {
        return (a & 0xff) - (b & 0xff);
    }

    public static int compare(byte a, byte b) {
        return a - b;
    }

    public static String toString(byte value) {
        return String.valueOf(value);
    }

    public static int toUnsignedInt(byte value) {
        return value & 0xff;
    }

    public static long toUnsignedLong(byte value) {
        return value & 0xff;
    }

    private static final class Small {
        static final Byte[] BOXES = new Byte[256];

        static {
            for (int i = 0; i < BOXES.length; i++) {
                BOXES[i] = new Byte((byte) (i - 128));
            }
        }
    }
}
