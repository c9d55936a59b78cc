package java.lang;

import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;

/** A double as an object, and operations on double values. */
@Rules(is = Trait.VALUE, calls = @Calls(to = "*"))
public final class Double extends Number implements Comparable<Double> {
    public static final double POSITIVE_INFINITY = 1.0 / 0;
    public static final double NEGATIVE_INFINITY = -1.0 / 0;
    public static final double NaN = 0.0 / 0;
    public static final double MAX_VALUE = 1.7976931348623157e308;
    public static final double MIN_VALUE = 4.9e-324;
    public static final double MIN_NORMAL = 2.2250738585072014e-308;
    public static final int MAX_EXPONENT = 1023;
    public static final int MIN_EXPONENT = 1 - MAX_EXPONENT;
    public static final int SIZE = 64;
    public static final int PRECISION = 53;
    public static final int BYTES = SIZE / 8;
    public static final Class<Double> TYPE = (Class<Double>) Vm.primitiveClass("double");
    private final double value;

    public Double(double value) {
        this.value = value;
    }

    public Double(String text) {
        this(parseDouble(text));
    }

    public static Double valueOf(double value) {
        return new Double(value);
    }

    public static Double valueOf(String text) {
        return new Double(text);
    }

    public static double parseDouble(String text) {
        return Digits.parseFloating(text, false);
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
        return (float) value;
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
        return other instanceof Double that && compare(value, that.value) == 0;
    }

    @Override
    public int hashCode() {
        return hashCode(value);
    }

    @Override
    public int compareTo(Double other) {
        return compare(value, other.value);
    }

    @Override
    public String toString() {
        return toString(value);
    }

    public static boolean isNaN(double value) {
        return value != value;
    }

    public static boolean isInfinite(double value) {
        return value == POSITIVE_INFINITY || value == NEGATIVE_INFINITY;
    }

    public static boolean isFinite(double value) {
        return value - value == 0;
    }

    public static int hashCode(double value) {
        return Long.hashCode(doubleToLongBits(value));
    }

    public static String toString(double value) {
        return Vm.doubleToString(value);
    }

    public static int compare(double a, double b) {
        return a < b ? -1 : a > b ? 1 : Long.compare(doubleToLongBits(a), doubleToLongBits(b));
    }

    public static long doubleToLongBits(double value) {
        return isNaN(value) ? 0x7ff8000000000000L : Vm.doubleToBits(value);
    }

    public static long doubleToRawLongBits(double value) {
        return Vm.doubleToBits(value);
    }

    public static double longBitsToDouble(long bits) {
        return Vm.bitsToDouble(bits);
    }

    public static double sum(double a, double b) {
        return a + b;
    }

    public static double max(double a, double b) {
        return Math.max(a, b);
    }

    public static double min(double a, double b) {
        return Math.min(a, b);
    }
}
