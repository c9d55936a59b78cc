package java.lang;

import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongBinaryOperator;
import java.util.function.Supplier;
import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Rules;

/** Elementary functions, and exact and rounding arithmetic. */
@Rules(calls = @Calls(to = "*"))
public final class Math {
    public static final double E = 2.718281828459045;
    public static final double PI = 3.141592653589793;
    public static final double TAU = 2 * PI;

    private Math() {}

    public static double sqrt(double x) {
        return Vm.sqrt(x);
    }

    public static double cbrt(double x) {
        return Vm.cbrt(x);
    }

    public static double floor(double x) {
        return Vm.floor(x);
    }

    public static double ceil(double x) {
        return Vm.ceil(x);
    }

    public static double rint(double x) {
        return Vm.rint(x);
    }

    public static double sin(double x) {
        return Vm.sin(x);
    }

    public static double cos(double x) {
        return Vm.cos(x);
    }

    public static double tan(double x) {
        return Vm.tan(x);
    }

    public static double asin(double x) {
        return Vm.asin(x);
    }

    public static double acos(double x) {
        return Vm.acos(x);
    }

    public static double atan(double x) {
        return Vm.atan(x);
    }

    public static double sinh(double x) {
        return Vm.sinh(x);
    }

    public static double cosh(double x) {
        return Vm.cosh(x);
    }

    public static double tanh(double x) {
        return Vm.tanh(x);
    }

    public static double exp(double x) {
        return Vm.exp(x);
    }

    public static double expm1(double x) {
        return Vm.expm1(x);
    }

    public static double log(double x) {
        return Vm.log(x);
    }

    public static double log10(double x) {
        return Vm.log10(x);
    }

    public static double log1p(double x) {
        return Vm.log1p(x);
    }

    public static double atan2(double y, double x) {
        return Vm.atan2(y, x);
    }

    public static double hypot(double x, double y) {
        return Vm.hypot(x, y);
    }

    public static double pow(double x, double y) {
        return Vm.pow(x, y);
    }

    public static double toRadians(double degrees) {
        return degrees * (PI / 180);
    }

    public static double toDegrees(double radians) {
        return radians * (180 / PI);
    }

    public static double random() {
        return ThreadLocalRandom.current().nextDouble();
    }

    public static long round(double x) {
        double below = Vm.floor(x);
        return (long) (x - below >= 0.5 ? below + 1 : below);
    }

    public static int round(float x) {
        return (int) Vm.floor(x + 0.5);
    }

    public static double IEEEremainder(double x, double y) {
        double step = abs(y);
        double rest = abs(x % (2 * step));
        if (rest > step / 2) {
            rest -= rest - step >= step / 2 ? 2 * step : step;
        }
        return copySign(1.0, x) * rest;
    }

    public static int abs(int x) {
        return x < 0 ? -x : x;
    }

    public static int max(int a, int b) {
        return a >= b ? a : b;
    }

    public static int min(int a, int b) {
        return a <= b ? a : b;
    }

    public static int floorDiv(int a, int b) {
        return (a ^ b) < 0 && a % b != 0 ? a / b - 1 : a / b;
    }

    public static int floorMod(int a, int b) {
        int rest = a % b;
        return rest != 0 && (rest ^ b) < 0 ? rest + b : rest;
    }

    public static int addExact(int a, int b) {
        int sum = a + b;
        if (sum < a != b < 0) {
            throw overflow("integer");
        }
        return sum;
    }

    public static int subtractExact(int a, int b) {
        int difference = a - b;
        if (difference < a != b > 0) {
            throw overflow("integer");
        }
        return difference;
    }

    public static int multiplyExact(int a, int b) {
        int product = a * b;
        if (a != 0 && (product / a != b || a == -1 && b == Integer.MIN_VALUE)) {
            throw overflow("integer");
        }
        return product;
    }

    public static int incrementExact(int x) {
        return addExact(x, 1);
    }

    public static int decrementExact(int x) {
        return subtractExact(x, 1);
    }

    public static int negateExact(int x) {
        return subtractExact(0, x);
    }

    public static int absExact(int x) {
        if (x == Integer.MIN_VALUE) {
            throw new ArithmeticException(
                    "Overflow to represent absolute value of Integer.MIN_VALUE");
        }
        return abs(x);
    }

    public static long abs(long x) {
        return x < 0 ? -x : x;
    }

    public static long max(long a, long b) {
        return a >= b ? a : b;
    }

    public static long min(long a, long b) {
        return a <= b ? a : b;
    }

    public static long floorDiv(long a, long b) {
        return (a ^ b) < 0 && a % b != 0 ? a / b - 1 : a / b;
    }

    public static long floorMod(long a, long b) {
        long rest = a % b;
        return rest != 0 && (rest ^ b) < 0 ? rest + b : rest;
    }

    public static long addExact(long a, long b) {
        long sum = a + b;
        if (sum < a != b < 0) {
            throw overflow("long");
        }
        return sum;
    }

    public static long subtractExact(long a, long b) {
        long difference = a - b;
        if (difference < a != b > 0) {
            throw overflow("long");
        }
        return difference;
    }

    public static long multiplyExact(long a, long b) {
        long product = a * b;
        if (a != 0 && (product / a != b || a == -1 && b == Long.MIN_VALUE)) {
            throw overflow("long");
        }
        return product;
    }

    public static long incrementExact(long x) {
        return addExact(x, 1);
    }

    public static long decrementExact(long x) {
        return subtractExact(x, 1);
    }

    public static long negateExact(long x) {
        return subtractExact(0, x);
    }

    public static long absExact(long x) {
        if (x == Long.MIN_VALUE) {
            throw new ArithmeticException("Overflow to represent absolute value of Long.MIN_VALUE");
        }
        return abs(x);
    }

    public static long floorDiv(long a, int b) {
        return floorDiv(a, (long) b);
    }

    public static int floorMod(long a, int b) {
        return (int) floorMod(a, (long) b);
    }

    public static long multiplyExact(long a, int b) {
        return multiplyExact(a, (long) b);
    }

    public static long multiplyHigh(long a, long b) {
        long low = (a & 0xffffffffL) * (b & 0xffffffffL);
        long first = (a >> 32) * (b & 0xffffffffL) + (low >>> 32);
        long second = (a & 0xffffffffL) * (b >> 32) + (first & 0xffffffffL);
        return (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
    }

    public static int toIntExact(long x) {
        if ((int) x != x) {
            throw overflow("integer");
        }
        return (int) x;
    }

    public static float abs(float x) {
        return x <= 0 ? 0 - x : x;
    }

    public static float max(float a, float b) {
        return a > b ? a : a < b ? b : a == b && a != 0 ? a : a + b;
    }

    public static float min(float a, float b) {
        return a < b ? a : a > b ? b : a == b && a != 0 ? a : -(-a - b);
    }

    public static float signum(float x) {
        return x > 0 ? 1 : x < 0 ? -1 : x;
    }

    public static float copySign(float magnitude, float sign) {
        return Vm.floatToBits(sign) < 0 ? -abs(magnitude) : abs(magnitude);
    }

    public static float nextUp(float x) {
        if (!(x < Float.POSITIVE_INFINITY)) {
            return x;
        }
        return Vm.bitsToFloat(Vm.floatToBits(x + 0) + (x >= 0 ? 1 : -1));
    }

    public static float nextDown(float x) {
        return -nextUp(-x);
    }

    public static float ulp(float x) {
        float size = abs(x);
        return size == Float.MAX_VALUE
                ? size - nextDown(size)
                : Float.isInfinite(size) ? size : nextUp(size) - size;
    }

    public static double abs(double x) {
        return x <= 0 ? 0 - x : x;
    }

    public static double max(double a, double b) {
        return a > b ? a : a < b ? b : a == b && a != 0 ? a : a + b;
    }

    public static double min(double a, double b) {
        return a < b ? a : a > b ? b : a == b && a != 0 ? a : -(-a - b);
    }

    public static double signum(double x) {
        return x > 0 ? 1 : x < 0 ? -1 : x;
    }

    public static double copySign(double magnitude, double sign) {
        return Vm.doubleToBits(sign) < 0 ? -abs(magnitude) : abs(magnitude);
    }

    public static double nextUp(double x) {
        if (!(x < Double.POSITIVE_INFINITY)) {
            return x;
        }
        return Vm.bitsToDouble(Vm.doubleToBits(x + 0) + (x >= 0 ? 1 : -1));
    }

    public static double nextDown(double x) {
        return -nextUp(-x);
    }

    public static double ulp(double x) {
        double size = abs(x);
        return size == Double.MAX_VALUE
                ? size - nextDown(size)
                : Double.isInfinite(size) ? size : nextUp(size) - size;
    }

    public static int getExponent(double x) {
        return (int) (Vm.doubleToBits(x) >>> 52 & 0x7ff) - Double.MAX_EXPONENT;
    }

    public static double scalb(double x, int exponent) {
        return x * pow(2, exponent / 2) * pow(2, exponent - exponent / 2);
    }

    private static ArithmeticException overflow(String type) {
        return new ArithmeticException(type + " overflow");
    }

    public static double nextAfter(double start, double direction) {
        return direction > start     ? nextUp(start)
                : direction < start  ? nextDown(start)
                : start == direction ? direction
                                     : Double.NaN;
    }

    public static int ceilDiv(int a, int b) {
        return (a ^ b) >= 0 && a % b != 0 ? a / b + 1 : a / b;
    }

    public static long ceilDiv(long a, int b) {
        return ceilDiv(a, (long) b);
    }

    public static long ceilDiv(long a, long b) {
        return (a ^ b) >= 0 && a % b != 0 ? a / b + 1 : a / b;
    }

    public static int ceilMod(int a, int b) {
        return a - ceilDiv(a, b) * b;
    }

    public static int ceilMod(long a, int b) {
        return (int) ceilMod(a, (long) b);
    }

    public static long ceilMod(long a, long b) {
        return a - ceilDiv(a, b) * b;
    }

    public static int divideExact(int a, int b) {
        return b == -1 ? negateExact(a) : a / b;
    }

    public static long divideExact(long a, long b) {
        return b == -1 ? negateExact(a) : a / b;
    }

    public static int floorDivExact(int a, int b) {
        return b == -1 ? negateExact(a) : floorDiv(a, b);
    }

    public static long floorDivExact(long a, long b) {
        return b == -1 ? negateExact(a) : floorDiv(a, b);
    }

    public static int ceilDivExact(int a, int b) {
        return b == -1 ? negateExact(a) : ceilDiv(a, b);
    }

    public static long ceilDivExact(long a, long b) {
        return b == -1 ? negateExact(a) : ceilDiv(a, b);
    }

    public static long unsignedMultiplyHigh(long a, long b) {
        // A negative factor stands for one that is greater by two to the 64th.
        return multiplyHigh(a, b) + (a < 0 ? b : 0) + (b < 0 ? a : 0);
    }

    public static int unsignedMultiplyExact(int a, int b) {
        long product = Integer.toUnsignedLong(a) * Integer.toUnsignedLong(b);
        if (product >>> 32 != 0) {
            throw overflow("unsigned integer");
        }
        return (int) product;
    }

    public static long unsignedMultiplyExact(long a, int b) {
        return unsignedMultiplyExact(a, Integer.toUnsignedLong(b));
    }

    public static long unsignedMultiplyExact(long a, long b) {
        if (unsignedMultiplyHigh(a, b) != 0) {
            throw overflow("unsigned long");
        }
        return a * b;
    }

    public static int powExact(int base, int exponent) {
        return (int) power(base, exponent, (a, b) -> multiplyExact((int) a, (int) b));
    }

    public static long powExact(long base, int exponent) {
        return power(base, exponent, (a, b) -> multiplyExact(a, b));
    }

    public static int unsignedPowExact(int base, int exponent) {
        return (int) power(base, exponent, (a, b) -> unsignedMultiplyExact((int) a, (int) b));
    }

    public static long unsignedPowExact(long base, int exponent) {
        return power(base, exponent, (a, b) -> unsignedMultiplyExact(a, b));
    }

    public static int clamp(long value, int least, int most) {
        return (int) clamp(value, (long) least, (long) most);
    }

    public static long clamp(long value, long least, long most) {
        if (least > most) {
            throw new IllegalArgumentException(least + " > " + most);
        }
        return min(most, max(value, least));
    }

    public static float clamp(float value, float least, float most) {
        checkLimits(least, most, () -> least + " > " + most);
        return min(most, max(value, least));
    }

    public static double clamp(double value, double least, double most) {
        checkLimits(least, most, () -> least + " > " + most);
        return min(most, max(value, least));
    }

    private static void checkLimits(double least, double most, Supplier<String> disorder) {
        if (Double.isNaN(least) || Double.isNaN(most)) {
            throw new IllegalArgumentException(Double.isNaN(least) ? "min is NaN" : "max is NaN");
        }
        if (Double.compare(least, most) > 0) {
            throw new IllegalArgumentException(disorder.get());
        }
    }

    /** From the exponent's highest bit down, so that no product is greater than the result. */
    private static long power(long base, int exponent, LongBinaryOperator multiply) {
        if (exponent < 0) {
            throw new ArithmeticException("negative exponent");
        }
        long result = 1;
        for (int bit = Integer.highestOneBit(exponent); bit != 0; bit >>= 1) {
            result = multiply.applyAsLong(result, result);
            if ((exponent & bit) != 0) {
                result = multiply.applyAsLong(result, base);
            }
        }
        return result;
    }
}
