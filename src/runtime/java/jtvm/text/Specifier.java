package jtvm.text;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.DuplicateFormatFlagsException;
import java.util.FormatFlagsConversionMismatchException;
import java.util.IllegalFormatConversionException;
import java.util.IllegalFormatFlagsException;
import java.util.IllegalFormatPrecisionException;
import java.util.Locale;
import java.util.MissingFormatWidthException;
import java.util.UnknownFormatConversionException;
import jtvm.lang.Refusals;

/** One conversion of a format string, such as %-8.2f. */
final class Specifier {
    private static final String FLAGS = "-#+ 0,(<";
    private static final int ABSENT = -1;
    final int start;
    int end;
    int position = ABSENT;
    private final String format;
    private final Locale locale;
    private final int width;
    private final int precision;
    private final char letter;
    private final char conversion;

    /** The letter after %t. */
    private char timeField;

    private String flags = "";

    Specifier(String format, int start, Locale locale) {
        this.format = format;
        this.start = start;
        this.locale = locale;
        end = start + 1;
        int first = number();
        if (first != ABSENT && skip('$')) {
            position = first;
        } else {
            end = start + 1;
        }
        for (; end < format.length() && FLAGS.indexOf(format.charAt(end)) >= 0; end++) {
            if (has(format.charAt(end))) {
                throw new DuplicateFormatFlagsException(String.valueOf(format.charAt(end)));
            }
            flags += format.charAt(end);
        }
        width = number();
        boolean dot = skip('.');
        precision = dot ? number() : ABSENT;
        if (end == format.length()
                || dot && precision == ABSENT
                || !Character.isLetter(format.charAt(end)) && format.charAt(end) != '%') {
            throw new UnknownFormatConversionException(
                    start + 1 == format.length() ? "%" : format.substring(start + 1, start + 2));
        }
        letter = format.charAt(end++);
        conversion = Character.toLowerCase(letter);
        if (conversion == 't' && end < format.length()) {
            timeField = format.charAt(end++);
        }
        validate();
    }

    boolean takesArgument() {
        return conversion != '%' && conversion != 'n';
    }

    boolean has(char flag) {
        return flags.indexOf(flag) >= 0;
    }

    @Override
    public String toString() {
        return format.substring(start, end);
    }

    String render(Object argument) {
        String text = convert(argument);
        if (letter != conversion) {
            text = text.toUpperCase();
        }
        if (text.length() >= width) {
            return text;
        }
        String padding = " ".repeat(width - text.length());
        return has('-') ? text + padding : padding + text;
    }

    private boolean skip(char expected) {
        boolean found = end < format.length() && format.charAt(end) == expected;
        if (found) {
            end++;
        }
        return found;
    }

    private int number() {
        int from = end;
        while (end < format.length() && Character.isDigit(format.charAt(end))) {
            end++;
        }
        return from == end ? ABSENT : Integer.parseInt(format.substring(from, end));
    }

    private void validate() {
        if (letter == 'a' || letter == 'A') {
            throw Refusals.of("the conversion %" + letter);
        }
        if ("sSbBhHcCdoxXeEfgGtT%n".indexOf(letter) < 0) {
            throw new UnknownFormatConversionException(String.valueOf(letter));
        }
        if (precision != ABSENT && "cdox%n".indexOf(conversion) >= 0) {
            throw new IllegalFormatPrecisionException(precision);
        }
        if (width == ABSENT && (has('-') || has('0') && "doxefg".indexOf(conversion) >= 0)) {
            throw new MissingFormatWidthException(toString());
        }
        if ("sbhc".indexOf(conversion) >= 0) {
            forbid("#+ 0,(");
        } else if (has('+') && has(' ') || has('-') && has('0')) {
            throw new IllegalFormatFlagsException(flags);
        } else {
            forbid(conversion == 'd' || conversion == 'g' ? "#" : conversion == 'f' ? "" : ",");
        }
    }

    private void forbid(String unsuitable) {
        for (char flag : unsuitable.toCharArray()) {
            if (has(flag)) {
                throw new FormatFlagsConversionMismatchException(String.valueOf(flag), conversion);
            }
        }
    }

    private String convert(Object argument) {
        if (!takesArgument()) {
            return conversion == 'n' ? "\n" : "%";
        }
        if (argument == null) {
            return truncate(conversion == 'b' ? "false" : "null");
        }
        switch (conversion) {
            case 's':
                return truncate(String.valueOf(argument.toString()));
            case 'b':
                return truncate(argument instanceof Boolean ? argument.toString() : "true");
            case 'h':
                return truncate(Integer.toHexString(argument.hashCode()));
            case 'c':
                return character(argument);
            case 't':
                return TimeFields.format(timeField, argument, locale);
            case 'd':
            case 'o':
            case 'x':
                return integer(argument);
            default:
                return floating(argument);
        }
    }

    private String truncate(String text) {
        return precision != ABSENT && precision < text.length()
                ? text.substring(0, precision)
                : text;
    }

    private String character(Object argument) {
        if (argument instanceof Character) {
            return argument.toString();
        }
        if (bitsOf(argument) == 0 || argument instanceof Long) {
            throw mismatch(argument);
        }
        return Character.toString(((Number) argument).intValue());
    }

    private String integer(Object argument) {
        int bits = bitsOf(argument);
        if (bits == 0 && !(argument instanceof BigInteger)) {
            throw mismatch(argument);
        }
        int radix = conversion == 'd' ? 10 : conversion == 'x' ? 16 : 8;
        String text;
        if (radix == 10) {
            text = argument.toString();
        } else if (bits == 0) {
            text = ((BigInteger) argument).toString(radix);
        } else {
            forbid("(+ ");
            text =
                    Long.toUnsignedString(
                            ((Number) argument).longValue() & -1L >>> Long.SIZE - bits, radix);
        }
        boolean negative = text.startsWith("-");
        return signed(
                negative,
                !has('#') ? "" : radix == 16 ? "0x" : "0",
                grouped(negative ? text.substring(1) : text),
                has('0'));
    }

    private String floating(Object argument) {
        String text;
        if (argument instanceof Double || argument instanceof Float) {
            text = Double.toString(((Number) argument).doubleValue());
        } else if (argument instanceof BigDecimal) {
            text = argument.toString();
        } else {
            throw mismatch(argument);
        }
        if (text.equals("NaN")) {
            return text;
        }
        boolean negative = text.startsWith("-");
        String magnitude = negative ? text.substring(1) : text;
        if (magnitude.equals("Infinity")) {
            return signed(negative, "", magnitude, false);
        }
        Decimal value = Decimal.parse(magnitude);
        int digits = precision == ABSENT ? 6 : precision;
        String plain =
                conversion == 'f'
                        ? value.fixed(digits)
                        : conversion == 'e'
                                ? value.scientific(digits)
                                : value.general(Math.max(digits, 1));
        int whole = 0;
        while (whole < plain.length() && Character.isDigit(plain.charAt(whole))) {
            whole++;
        }
        String rest = (has('#') && digits == 0 ? "." : "") + plain.substring(whole);
        return signed(
                negative,
                "",
                grouped(plain.substring(0, whole)) + rest.replace('.', Separators.decimal(locale)),
                has('0'));
    }

    private String grouped(String digits) {
        return has(',') ? Separators.group(digits, 3, Separators.grouping(locale)) : digits;
    }

    private String signed(boolean negative, String radixMark, String digits, boolean zeroPadded) {
        String head =
                (negative ? has('(') ? "(" : "-" : has('+') ? "+" : has(' ') ? " " : "")
                        + radixMark;
        String tail = negative && has('(') ? digits + ")" : digits;
        return head
                + "0".repeat(zeroPadded ? Math.max(0, width - head.length() - tail.length()) : 0)
                + tail;
    }

    /** Zero unless the value is a boxed integer. */
    private static int bitsOf(Object value) {
        return value instanceof Integer
                ? 32
                : value instanceof Long
                        ? 64
                        : value instanceof Short ? 16 : value instanceof Byte ? 8 : 0;
    }

    private IllegalFormatConversionException mismatch(Object argument) {
        return new IllegalFormatConversionException(conversion, argument.getClass());
    }
}
