package java.lang;

import jtvm.lang.Vm;

/** The elementary functions of Math under their other name. */
public final class StrictMath {
    public static final double E = Math.E;
    public static final double PI = Math.PI;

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
}
