package java.lang;

import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;

/** A float as an object, and operations on float values. */
@Rules(is = Trait.VALUE, calls = @Calls(to = "*"))
public final class Float extends Number implements Comparable<Float> {
    public static final float POSITIVE_INFINITY = 1.0f / 0;
    public static final float NEGATIVE_INFINITY = -1.0f / 0;
    public static final float NaN = 0.0f / 0;
    public static final float MAX_VALUE = 3.4028235e38f;
    public static final float MIN_VALUE = 1.4e-45f;
    public static final float MIN_NORMAL = 1.17549435e-38f;
    public static final int MAX_EXPONENT = 127;
    public static final int MIN_EXPONENT = 1 - MAX_EXPONENT;
    public static final int SIZE = 32;
    public static final int PRECISION = 24;
    public static final int BYTES = SIZE / 8;
    public static final Class<Float> TYPE = (Class<Float>) Vm.primitiveClass("float");
    private final float value;

    public Float(float value) {
        this.value = value;
    }

    public Float(double value) {
        this.value = (float) value;
    }

    public Float(String text) {
        this(parseFloat(text));
    }

    public static Float valueOf(float value) {
        return new Float(value);
    }

    public static Float valueOf(String text) {
        return new Float(text);
    }

    public static float parseFloat(String text) {
        return (float) Digits.parseFloating(text, true);
    }

    @Override
    public int intValue() {
        return (int) value;
    }

    @Override
    public long longValue() {
        return (long) value;
    }

    @Override
    public float floatValue() {
        return value;
    }

    @Override
    public double doubleValue() {
        return value;
    }

    public boolean isNaN() {
        return isNaN(value);
    }

    public boolean isInfinite() {
        return isInfinite(value);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Float that && compare(value, that.value) == 0;
    }

    @Override
    public int hashCode() {
        return hashCode(value);
    }

    @Override
    public int compareTo(Float other) {
        return compare(value, other.value);
    }

    @Override
    public String toString() {
        return toString(value);
    }

    public static boolean isNaN(float value) {
        return value != value;
    }

    public static boolean isInfinite(float value) {
        return value == POSITIVE_INFINITY || value == NEGATIVE_INFINITY;
    }

    public static boolean isFinite(float value) {
        return value - value == 0;
    }

    public static int hashCode(float value) {
        return Integer.hashCode(floatToIntBits(value));
    }

    public static String toString(float value) {
        return Vm.floatToString(value);
    }

    public static int compare(float a, float b) {
        return a < b ? -1 : a > b ? 1 : Integer.compare(floatToIntBits(a), floatToIntBits(b));
    }

    public static int floatToIntBits(float value) {
        return isNaN(value) ? 0x7fc00000 : Vm.floatToBits(value);
    }

    public static int floatToRawIntBits(float value) {
        return Vm.floatToBits(value);
    }

    public static float intBitsToFloat(int bits) {
        return Vm.bitsToFloat(bits);
    }

    public static float sum(float a, float b) {
        return a + b;
    }

    public static float max(float a, float b) {
        return Math.max(a, b);
    }

    public static float min(float a, float b) {
        return Math.min(a, b);
    }

    public static float float16ToFloat(short half) {
        int sign = (half & 0x8000) << 16;
        int exponent = half >> 10 & 0x1f;
        int fraction = half & 0x3ff;
        if (exponent == 0) {
            return intBitsToFloat(sign | floatToRawIntBits(fraction * 0x1p-24f));
        }
        int widened = exponent == 0x1f ? 0xff : exponent - 15 + 127;
        return intBitsToFloat(sign | widened << 23 | fraction << 13);
    }

    public static short floatToFloat16(float value) {
        int bits = floatToRawIntBits(value);
        int sign = bits >> 16 & 0x8000;
        if (isNaN(value)) {
            return (short) (sign | 0x7e00 | bits >> 13 & 0x3ff);
        }
        // In units of its last place, a half's bits count up from zero, and a carry runs into the exponent.
        int exponent = Math.clamp((bits >> 23 & 0xff) - 127, -14, 16);
        double units = Math.rint(Math.abs(value) * Double.longBitsToDouble(1023L + 10 - exponent << 52));
        return (short) (sign | (int) Math.min(((exponent + 14) << 10) + units, 0x7c00));
    }
}
