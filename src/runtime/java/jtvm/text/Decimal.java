package jtvm.text;

/** The decimal digits of a magnitude, which round half up as Formatter does. */
final class Decimal {
    /** The value is 0.digits times ten to the power of point. Zero has no digits, and others no leading zero. */
    private final String digits;

    private final int point;

    private Decimal(String digits, int point) {
        this.digits = digits;
        this.point = digits.isEmpty() ? 1 : point;
    }

    /** Reads the unsigned output of Double.toString or BigDecimal.toString. */
    static Decimal parse(String text) {
        int mark = text.indexOf('E');
        String mantissa = mark < 0 ? text : text.substring(0, mark);
        int dot = mantissa.indexOf('.');
        String all = mantissa.replace(".", "");
        int zeros = 0;
        while (zeros < all.length() && all.charAt(zeros) == '0') {
            zeros++;
        }
        return new Decimal(
                all.substring(zeros),
                (dot < 0 ? all.length() : dot)
                        - zeros
                        + (mark < 0 ? 0 : Integer.parseInt(text.substring(mark + 1))));
    }

    String fixed(int decimals) {
        Decimal rounded = keep(point + decimals);
        return rounded.layOut(rounded.point, decimals);
    }

    String scientific(int decimals) {
        Decimal rounded = keep(1 + decimals);
        int exponent = rounded.point - 1;
        return rounded.layOut(1, decimals)
                + (exponent < 0 ? "e-" : "e+")
                + (Math.abs(exponent) < 10 ? "0" : "")
                + Math.abs(exponent);
    }

    String general(int significant) {
        int exponent = keep(significant).point - 1;
        return exponent >= -4 && exponent < significant
                ? fixed(significant - 1 - exponent)
                : scientific(significant - 1);
    }

    private Decimal keep(int count) {
        if (count >= digits.length()) {
            return this;
        }
        if (count < 0 || digits.charAt(count) < '5') {
            return new Decimal(digits.substring(0, Math.max(count, 0)), point);
        }
        int last = count - 1;
        while (last >= 0 && digits.charAt(last) == '9') {
            last--;
        }
        return last < 0
                ? new Decimal("1", point + 1)
                : new Decimal(digits.substring(0, last) + (char) (digits.charAt(last) + 1), point);
    }

    private String layOut(int whole, int decimals) {
        StringBuilder text = new StringBuilder();
        for (int i = Math.min(0, whole - 1); i < whole + decimals; i++) {
            if (i == whole) {
                text.append('.');
            }
            text.append(i >= 0 && i < digits.length() ? digits.charAt(i) : '0');
        }
        return text.toString();
    }
}
