package java.lang;

import jtvm.lang.Vm;

/** The elementary functions of Math under their other name. */
public final class StrictMath {
    public static final double E = Math.E;
    public static final double PI = Math.PI;
    public static final double TAU = Math.TAU;

    private StrictMath() {}

    public static double sqrt(double x) {
        return Math.sqrt(x);
    }

    public static double floor(double x) {
        return Math.floor(x);
    }

    public static double ceil(double x) {
        return Math.ceil(x);
    }

    public static double sin(double x) {
        return Math.sin(x);
    }

    public static double cos(double x) {
        return Math.cos(x);
    }

    public static double tan(double x) {
        return Math.tan(x);
    }

    public static double exp(double x) {
        return Math.exp(x);
    }

    public static double log(double x) {
        return Vm.strictLog(x);
    }

    public static double abs(double x) {
        return Math.abs(x);
    }

    public static double pow(double x, double y) {
        return Math.pow(x, y);
    }

    public static long round(double x) {
        return Math.round(x);
    }

    public static int abs(int x) {
        return Math.abs(x);
    }

    public static long abs(long x) {
        return Math.abs(x);
    }

    public static float abs(float x) {
        return Math.abs(x);
    }

    public static int round(float x) {
        return Math.round(x);
    }

    public static int floorDiv(int a, int b) {
        return Math.floorDiv(a, b);
    }

    public static int floorMod(int a, int b) {
        return Math.floorMod(a, b);
    }

    public static int addExact(int a, int b) {
        return Math.addExact(a, b);
    }

    public static int subtractExact(int a, int b) {
        return Math.subtractExact(a, b);
    }

    public static int multiplyExact(int a, int b) {
        return Math.multiplyExact(a, b);
    }

    public static int incrementExact(int x) {
        return Math.incrementExact(x);
    }

    public static int decrementExact(int x) {
        return Math.decrementExact(x);
    }

    public static int negateExact(int x) {
        return Math.negateExact(x);
    }

    public static int absExact(int x) {
        return Math.absExact(x);
    }

    public static long floorDiv(long a, long b) {
        return Math.floorDiv(a, b);
    }

    public static long floorMod(long a, long b) {
        return Math.floorMod(a, b);
    }

    public static long addExact(long a, long b) {
        return Math.addExact(a, b);
    }

    public static long subtractExact(long a, long b) {
        return Math.subtractExact(a, b);
    }

    public static long multiplyExact(long a, long b) {
        return Math.multiplyExact(a, b);
    }

    public static long incrementExact(long x) {
        return Math.incrementExact(x);
    }

    public static long decrementExact(long x) {
        return Math.decrementExact(x);
    }

    public static long negateExact(long x) {
        return Math.negateExact(x);
    }

    public static long absExact(long x) {
        return Math.absExact(x);
    }

    public static long floorDiv(long a, int b) {
        return Math.floorDiv(a, b);
    }

    public static int floorMod(long a, int b) {
        return Math.floorMod(a, b);
    }

    public static long multiplyExact(long a, int b) {
        return Math.multiplyExact(a, b);
    }

    public static long multiplyHigh(long a, long b) {
        return Math.multiplyHigh(a, b);
    }

    public static int toIntExact(long x) {
        return Math.toIntExact(x);
    }

    public static int ceilDiv(int a, int b) {
        return Math.ceilDiv(a, b);
    }

    public static long ceilDiv(long a, int b) {
        return Math.ceilDiv(a, b);
    }

    public static long ceilDiv(long a, long b) {
        return Math.ceilDiv(a, b);
    }

    public static int ceilMod(int a, int b) {
        return Math.ceilMod(a, b);
    }

    public static int ceilMod(long a, int b) {
        return Math.ceilMod(a, b);
    }

    public static long ceilMod(long a, long b) {
        return Math.ceilMod(a, b);
    }

    public static int divideExact(int a, int b) {
        return Math.divideExact(a, b);
    }

    public static long divideExact(long a, long b) {
        return Math.divideExact(a, b);
    }

    public static int floorDivExact(int a, int b) {
        return Math.floorDivExact(a, b);
    }

    public static long floorDivExact(long a, long b) {
        return Math.floorDivExact(a, b);
    }

    public static int ceilDivExact(int a, int b) {
        return Math.ceilDivExact(a, b);
    }

    public static long ceilDivExact(long a, long b) {
        return Math.ceilDivExact(a, b);
    }

    public static long unsignedMultiplyHigh(long a, long b) {
        return Math.unsignedMultiplyHigh(a, b);
    }

    public static int unsignedMultiplyExact(int a, int b) {
        return Math.unsignedMultiplyExact(a, b);
    }

    public static long unsignedMultiplyExact(long a, int b) {
        return Math.unsignedMultiplyExact(a, b);
    }

    public static long unsignedMultiplyExact(long a, long b) {
        return Math.unsignedMultiplyExact(a, b);
    }

    public static int powExact(int base, int exponent) {
        return Math.powExact(base, exponent);
    }

    public static long powExact(long base, int exponent) {
        return Math.powExact(base, exponent);
    }

    public static int unsignedPowExact(int base, int exponent) {
        return Math.unsignedPowExact(base, exponent);
    }

    public static long unsignedPowExact(long base, int exponent) {
        return Math.unsignedPowExact(base, exponent);
    }

    public static int clamp(long value, int least, int most) {
        return Math.clamp(value, least, most);
    }

    public static long clamp(long value, long least, long most) {
        return Math.clamp(value, least, most);
    }

    public static float clamp(float value, float least, float most) {
        return Math.clamp(value, least, most);
    }

    public static double clamp(double value, double least, double most) {
        return Math.clamp(value, least, most);
    }
}
