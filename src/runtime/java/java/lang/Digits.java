package java.lang;

import jtvm.lang.Refusals;
import jtvm.lang.Vm;

/** Converts numbers from and to text. */
final class Digits {
    private Digits() {}

    static long parse(String text, int radix, long min, long max) {
        if (text == null) {
            throw new NumberFormatException("Cannot parse null string");
        }
        if (radix < Character.MIN_RADIX || radix > Character.MAX_RADIX) {
            throw new NumberFormatException(
                    "radix "
                            + radix
                            + (radix < Character.MIN_RADIX
                                    ? " less than Character.MIN_RADIX"
                                    : " greater than Character.MAX_RADIX"));
        }
        int length = text.length();
        char sign = length == 0 ? '+' : text.charAt(0);
        int start = sign == '-' || sign == '+' ? 1 : 0;
        if (start >= length) {
            throw malformed(text, radix);
        }
        // The sum is kept negative, since that side of the range is the larger.
        long floor = sign == '-' ? min : -max;
        long sum = 0;
        for (int i = start; i < length; i++) {
            int digit = Character.digit(text.charAt(i), radix);
            if (digit < 0 || sum < (floor + digit) / radix) {
                throw malformed(text, radix);
            }
            sum = sum * radix - digit;
        }
        return sign == '-' ? sum : -sum;
    }

    static int parseSmall(String text, int radix, int min, int max) {
        int value = Integer.parseInt(text, radix);
        if (value < min || value > max) {
            throw new NumberFormatException(
                    "Value out of range. Value:\"" + text + "\" Radix:" + radix);
        }
        return value;
    }

    static long parseUnsigned(String text, int radix, long max) {
        if (text.startsWith("-")) {
            throw new NumberFormatException(
                    "Illegal leading minus sign on unsigned string " + text + ".");
        }
        int start = text.startsWith("+") ? 1 : 0;
        if (start == text.length()) {
            throw malformed(text, radix);
        }
        long sum = 0;
        for (int i = start; i < text.length(); i++) {
            int digit = Character.digit(text.charAt(i), radix);
            if (digit < 0) {
                throw malformed(text, radix);
            }
            if (Long.compareUnsigned(sum, Long.divideUnsigned(max - digit, radix)) > 0) {
                throw new NumberFormatException(
                        "String value "
                                + text
                                + " exceeds range of unsigned "
                                + (max < 0 ? "long." : "int."));
            }
            sum = sum * radix + digit;
        }
        return sum;
    }

    static long decode(String text, long min, long max) {
        int start = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
        int prefix =
                text.regionMatches(true, start, "0x", 0, 2)
                        ? 2
                        : text.startsWith("#", start) ? 1 : 0;
        int radix = prefix > 0 ? 16 : text.startsWith("0", start) ? 8 : 10;
        return parse(text.substring(0, start) + text.substring(start + prefix), radix, min, max);
    }

    static double parseFloating(String text, boolean single) {
        String number = text.trim();
        if (number.isEmpty()) {
            throw new NumberFormatException("empty String");
        }
        int start = number.startsWith("-") || number.startsWith("+") ? 1 : 0;
        String magnitude = number.substring(start);
        double value;
        if (magnitude.equals("NaN")) {
            return Double.NaN;
        }
        if (magnitude.equals("Infinity")) {
            value = Double.POSITIVE_INFINITY;
        } else {
            if ("fFdD".indexOf(number.charAt(number.length() - 1)) >= 0) {
                magnitude = magnitude.substring(0, magnitude.length() - 1);
            }
            if (magnitude.regionMatches(true, 0, "0x", 0, 2) && magnitude.toLowerCase().contains("p")) {
                throw Refusals.of("hexadecimal floating-point numbers");
            }
            boolean numeric =
                    !magnitude.isEmpty() && "0123456789.".indexOf(magnitude.charAt(0)) >= 0;
            value =
                    !numeric
                            ? Double.NaN
                            : single ? Vm.parseFloat(magnitude) : Vm.parseDouble(magnitude);
        }
        if (Double.isNaN(value)) {
            throw number.indexOf('.') != number.lastIndexOf('.')
                    ? new NumberFormatException("multiple points")
                    : malformed(number, 10);
        }
        return number.startsWith("-") ? -value : value;
    }

    static String signed(long value, int radix) {
        return value < 0 ? "-" + unsigned(-value, radix) : unsigned(value, radix);
    }

    static String unsigned(long value, int radix) {
        int base = radix < Character.MIN_RADIX || radix > Character.MAX_RADIX ? 10 : radix;
        char[] digits = new char[Long.SIZE];
        int start = digits.length;
        do {
            long rest = Long.divideUnsigned(value, base);
            digits[--start] = Character.forDigit((int) (value - rest * base), base);
            value = rest;
        } while (value != 0);
        return new String(digits, start, digits.length - start);
    }

    private static NumberFormatException malformed(String text, int radix) {
        return new NumberFormatException(
                "For input string: \""
                        + text
                        + "\""
                        + (radix == 10 ? "" : " under radix " + radix));
    }
}
