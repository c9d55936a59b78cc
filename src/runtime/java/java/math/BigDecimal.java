package java.math;

import java.util.Objects;

/** A decimal number of any size: an integer divided by a power of ten. */
public class BigDecimal extends Number implements Comparable<BigDecimal> {
    public static final BigDecimal ZERO = valueOf(0);
    public static final BigDecimal ONE = valueOf(1);
    public static final BigDecimal TWO = valueOf(2);
    public static final BigDecimal TEN = valueOf(10);
    public static final int ROUND_UP = 0;
    public static final int ROUND_DOWN = 1;
    public static final int ROUND_CEILING = 2;
    public static final int ROUND_FLOOR = 3;
    public static final int ROUND_HALF_UP = 4;
    public static final int ROUND_HALF_DOWN = 5;
    public static final int ROUND_HALF_EVEN = 6;
    private final BigInteger unscaled;
    private final int scale;

    public BigDecimal(BigInteger unscaled, int scale) {
        this.unscaled = Objects.requireNonNull(unscaled);
        this.scale = scale;
    }

    public BigDecimal(BigInteger value) {
        this(value, 0);
    }

    public BigDecimal(int value) {
        this((long) value);
    }

    public BigDecimal(long value) {
        this(BigInteger.valueOf(value), 0);
    }

    public BigDecimal(char[] text) {
        this(new String(text));
    }

    public BigDecimal(char[] text, int offset, int length) {
        this(new String(text, offset, length));
    }

    public BigDecimal(String text, MathContext context) {
        this(new BigDecimal(text).round(context));
    }

    public BigDecimal(double value, MathContext context) {
        this(new BigDecimal(value).round(context));
    }

    public BigDecimal(int value, MathContext context) {
        this((long) value, context);
    }

    public BigDecimal(long value, MathContext context) {
        this(valueOf(value).round(context));
    }

    public BigDecimal(BigInteger value, MathContext context) {
        this(value, 0, context);
    }

    public BigDecimal(BigInteger unscaled, int scale, MathContext context) {
        this(new BigDecimal(unscaled, scale).round(context));
    }

    private BigDecimal(BigDecimal value) {
        this(value.unscaledValue(), value.scale());
    }

    public BigDecimal(String text) {
        int mark = text.toUpperCase().indexOf('E');
        String mantissa = mark < 0 ? text : text.substring(0, mark);
        int dot = mantissa.indexOf('.');
        unscaled =
                new BigInteger(
                        dot < 0
                                ? mantissa
                                : mantissa.substring(0, dot) + mantissa.substring(dot + 1));
        scale =
                (dot < 0 ? 0 : mantissa.length() - dot - 1)
                        - (mark < 0 ? 0 : Integer.parseInt(text.substring(mark + 1)));
    }

    public BigDecimal(double value) {
        if (!Double.isFinite(value)) {
            throw new NumberFormatException("Infinite or NaN");
        }
        int halvings = 0;
        for (; value != Math.rint(value); value *= 2) {
            halvings++;
        }
        int doublings = Math.max(0, Math.getExponent(value) - 52);
        unscaled =
                BigInteger.valueOf((long) Math.scalb(value, -doublings))
                        .shiftLeft(doublings)
                        .multiply(BigInteger.valueOf(5).pow(halvings));
        scale = halvings;
    }

    public static BigDecimal valueOf(long value) {
        return new BigDecimal(value);
    }

    public static BigDecimal valueOf(long unscaled, int scale) {
        return new BigDecimal(BigInteger.valueOf(unscaled), scale);
    }

    public static BigDecimal valueOf(double value) {
        return new BigDecimal(Double.toString(value));
    }

    public BigInteger unscaledValue() {
        return unscaled;
    }

    public int scale() {
        return scale;
    }

    public int precision() {
        return unscaled.abs().toString().length();
    }

    public int signum() {
        return unscaled.signum();
    }

    public BigDecimal negate() {
        return new BigDecimal(unscaled.negate(), scale);
    }

    public BigDecimal abs() {
        return new BigDecimal(unscaled.abs(), scale);
    }

    public BigDecimal add(BigDecimal other) {
        int common = Math.max(scale, other.scale);
        return new BigDecimal(unscaledAt(common).add(other.unscaledAt(common)), common);
    }

    public BigDecimal subtract(BigDecimal other) {
        return add(other.negate());
    }

    public BigDecimal multiply(BigDecimal other) {
        return new BigDecimal(unscaled.multiply(other.unscaled), scale + other.scale);
    }

    public BigDecimal pow(int exponent) {
        return new BigDecimal(unscaled.pow(exponent), scale * exponent);
    }

    public BigDecimal add(BigDecimal operand, MathContext context) {
        return add(operand).round(context);
    }

    public BigDecimal subtract(BigDecimal operand, MathContext context) {
        return subtract(operand).round(context);
    }

    public BigDecimal multiply(BigDecimal operand, MathContext context) {
        return multiply(operand).round(context);
    }

    public BigDecimal pow(int operand, MathContext context) {
        return pow(operand).round(context);
    }

    public BigDecimal divide(BigDecimal divisor) {
        checkDivisor(divisor);
        int preferred = scale - divisor.scale;
        BigDecimal quotient =
                divide(divisor, preferred + divisor.unscaled.bitLength(), RoundingMode.DOWN);
        if (quotient.multiply(divisor).compareTo(this) != 0) {
            throw new ArithmeticException(
                    "Non-terminating decimal expansion; no exact representable decimal result.");
        }
        return quotient.stripTo(preferred);
    }

    public BigDecimal divide(BigDecimal divisor, RoundingMode mode) {
        return divide(divisor, scale, mode);
    }

    public BigDecimal divide(BigDecimal divisor, int resultScale, int mode) {
        return divide(divisor, resultScale, RoundingMode.values()[mode]);
    }

    public BigDecimal divide(BigDecimal divisor, int resultScale, RoundingMode mode) {
        if (divisor.signum() == 0) {
            throw new ArithmeticException("/ by zero");
        }
        int shift = resultScale + divisor.scale - scale;
        BigInteger denominator = divisor.unscaled.multiply(tenTo(-shift));
        BigInteger[] parts = unscaled.multiply(tenTo(shift)).divideAndRemainder(denominator);
        int sign = signum() * divisor.signum();
        boolean away =
                parts[1].signum() != 0
                        && roundsAway(
                                mode,
                                sign,
                                parts[1].abs().shiftLeft(1).compareTo(denominator.abs()),
                                parts[0].testBit(0));
        return new BigDecimal(
                away ? parts[0].add(BigInteger.valueOf(sign)) : parts[0], resultScale);
    }

    public BigDecimal divide(BigDecimal divisor, MathContext context) {
        if (context.getPrecision() == 0) {
            return divide(divisor);
        }
        checkDivisor(divisor);
        int preferred = scale - divisor.scale;
        int resultScale = preferred + context.getPrecision() + divisor.precision() - precision();
        if (divide(divisor, resultScale, RoundingMode.DOWN).precision() > context.getPrecision()) {
            resultScale--;
        }
        BigDecimal quotient =
                divide(divisor, resultScale, context.getRoundingMode()).round(context);
        return quotient.multiply(divisor).compareTo(this) == 0
                ? quotient.stripTo(preferred)
                : quotient;
    }

    public BigDecimal remainder(BigDecimal divisor) {
        checkDivisor(divisor);
        return subtract(divide(divisor, 0, RoundingMode.DOWN).multiply(divisor));
    }

    public BigDecimal round(MathContext context) {
        int excess = precision() - context.getPrecision();
        return context.getPrecision() == 0 || excess <= 0
                ? this
                : setScale(scale - excess, context.getRoundingMode()).round(context);
    }

    public BigDecimal setScale(int newScale) {
        return setScale(newScale, RoundingMode.UNNECESSARY);
    }

    public BigDecimal setScale(int newScale, RoundingMode mode) {
        return divide(ONE, newScale, mode);
    }

    public BigDecimal setScale(int newScale, int mode) {
        return divide(ONE, newScale, mode);
    }

    public BigDecimal movePointLeft(int distance) {
        return new BigDecimal(unscaled, scale + distance).setScale(Math.max(0, scale + distance));
    }

    public BigDecimal movePointRight(int distance) {
        return movePointLeft(-distance);
    }

    public BigDecimal stripTrailingZeros() {
        return signum() == 0 ? ZERO : stripTo(Integer.MIN_VALUE);
    }

    @Override
    public int compareTo(BigDecimal other) {
        return subtract(other).signum();
    }

    public BigDecimal min(BigDecimal other) {
        return compareTo(other) <= 0 ? this : other;
    }

    public BigDecimal max(BigDecimal other) {
        return compareTo(other) >= 0 ? this : other;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof BigDecimal that
                && scale == that.scale
                && unscaled.equals(that.unscaled);
    }

    @Override
    public int hashCode() {
        return 31 * unscaled.hashCode() + scale;
    }

    public BigInteger toBigInteger() {
        return setScale(0, RoundingMode.DOWN).unscaled;
    }

    @Override
    public int intValue() {
        return toBigInteger().intValue();
    }

    @Override
    public long longValue() {
        return toBigInteger().longValue();
    }

    public int intValueExact() {
        return setScale(0).unscaled.intValueExact();
    }

    public long longValueExact() {
        return setScale(0).unscaled.longValueExact();
    }

    @Override
    public float floatValue() {
        return Float.parseFloat(toString());
    }

    @Override
    public double doubleValue() {
        return Double.parseDouble(toString());
    }

    public String toPlainString() {
        if (scale <= 0) {
            return unscaledAt(0).toString();
        }
        String digits = "0".repeat(Math.max(0, scale + 1 - precision())) + unscaled.abs();
        int point = digits.length() - scale;
        return (signum() < 0 ? "-" : "")
                + digits.substring(0, point)
                + "."
                + digits.substring(point);
    }

    @Override
    public String toString() {
        int exponent = precision() - 1 - scale;
        return scale >= 0 && exponent >= -6
                ? toPlainString()
                : new BigDecimal(unscaled, precision() - 1).toPlainString() + (exponent > 0 ? "E+" : "E") + exponent;
    }

    public BigDecimal scaleByPowerOfTen(int power) {
        return new BigDecimal(unscaledValue(), Math.subtractExact(scale(), power));
    }

    public BigDecimal ulp() {
        return valueOf(1, scale());
    }

    public BigInteger toBigIntegerExact() {
        return setScale(0).unscaledValue();
    }

    public BigDecimal divideToIntegralValue(BigDecimal divisor) {
        BigDecimal whole = divide(divisor, 0, RoundingMode.DOWN);
        int preferred = scale() - divisor.scale();
        return whole.setScale(
                whole.signum() == 0 ? preferred : Math.max(preferred, whole.stripTrailingZeros().scale()));
    }

    public BigDecimal[] divideAndRemainder(BigDecimal divisor) {
        BigDecimal whole = divideToIntegralValue(divisor);
        return new BigDecimal[] {whole, subtract(whole.multiply(divisor))};
    }

    private BigInteger unscaledAt(int largerScale) {
        return largerScale == scale ? unscaled : unscaled.multiply(tenTo(largerScale - scale));
    }

    private static BigInteger tenTo(int exponent) {
        return BigInteger.TEN.pow(Math.max(0, exponent));
    }

    private BigDecimal stripTo(int leastScale) {
        BigInteger digits = unscaled;
        int reduced = scale;
        for (; reduced > leastScale && digits.remainder(BigInteger.TEN).signum() == 0; reduced--) {
            digits = digits.divide(BigInteger.TEN);
        }
        return new BigDecimal(digits, reduced);
    }

    private void checkDivisor(BigDecimal divisor) {
        if (divisor.signum() == 0) {
            throw new ArithmeticException(
                    signum() == 0 ? "Division undefined" : "Division by zero");
        }
    }

    private static boolean roundsAway(RoundingMode mode, int sign, int beyondHalf, boolean odd) {
        switch (mode) {
            case UP:
                return true;
            case DOWN:
                return false;
            case CEILING:
                return sign > 0;
            case FLOOR:
                return sign < 0;
            case HALF_UP:
                return beyondHalf >= 0;
            case HALF_DOWN:
                return beyondHalf > 0;
            case HALF_EVEN:
                return beyondHalf > 0 || beyondHalf == 0 && odd;
            default:
                throw new ArithmeticException("Rounding necessary");
        }
    }
}
