// Strings, builders, characters and number parsing, with their messages.
import java.nio.charset.*;
import java.util.*;

public class TextMethods {
    static void show(java.util.concurrent.Callable<?> action) {
        try {
            System.out.println(action.call());
        } catch (Exception e) {
            System.out.println(e);
        }
    }

    public static void main(String[] args) {
        String s = "Hello, Wörld 😀";
        show(() -> s.charAt(20));
        show(() -> s.substring(5, 2));
        show(() -> s.substring(-1));
        show(() -> new StringBuilder("abc").charAt(3));
        show(() -> new StringBuilder("abc").deleteCharAt(3));
        show(() -> new StringBuilder("abc").insert(5, 1));
        show(() -> new StringBuilder("abc").delete(2, 1));
        show(() -> new StringBuffer("abc").substring(4));
        show(() -> "x".repeat(-1));
        show(() -> new String(new char[2], 1, 4));
        show(() -> new StringBuilder(s).reverse());
        show(
                () ->
                        s.toUpperCase()
                                + "straße".toUpperCase()
                                + s.codePoints().sum()
                                + " "
                                + s.chars().count()
                                + " "
                                + s.lastIndexOf('l', 5)
                                + s.indexOf(0x1f600));
        show(() -> Arrays.toString(s.getBytes(StandardCharsets.UTF_8)));
        show(() -> new String(s.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8));
        show(() -> "abc".replace("", "-") + "aaa".replace("aa", "b") + "ab".repeat(5));
        show(() -> " a\n\n  b \r\nc".lines().toList());
        show(() -> "  a\n   b\n".indent(-2) + "  a\n   b".stripIndent());
        show(
                () ->
                        "Apple".compareToIgnoreCase("apricot")
                                + " "
                                + "a".compareTo("abc")
                                + " "
                                + "Title".regionMatches(true, 1, "ITL", 0, 3));
        StringBuffer buffer = new StringBuffer();
        show(
                () ->
                        buffer.append(12345).capacity()
                                + " "
                                + buffer.append("abcdefghijklm").capacity()
                                + " "
                                + buffer.replace(1, 99, "z").insert(0, 2.5f));
        for (String text :
                new String[] {
                    "",
                    "-",
                    "+7",
                    "2147483647",
                    "2147483648",
                    "-2147483648",
                    "1 ",
                    "9223372036854775808",
                    "-9223372036854775808",
                    "1e3",
                    "1.5f",
                    ".",
                    "1.2.3",
                    "-Infinity",
                    "inf",
                    "200"
                }) {
            show(() -> Integer.parseInt(text));
            show(() -> Long.valueOf(text));
            show(() -> Double.parseDouble(text));
            show(() -> Byte.parseByte(text));
        }
        show(() -> Integer.parseInt(null));
        show(() -> Integer.parseInt("zz", 16));
        show(
                () ->
                        Integer.decode("-0x1F")
                                + " "
                                + Integer.decode("010")
                                + " "
                                + Long.parseUnsignedLong("18446744073709551615")
                                + " "
                                + Long.toUnsignedString(-2)
                                + " "
                                + Long.toString(Long.MIN_VALUE, 7)
                                + " "
                                + Integer.toOctalString(-1));
        show(
                () ->
                        Integer.reverse(6)
                                + " "
                                + Long.reverseBytes(258)
                                + " "
                                + Integer.highestOneBit(0)
                                + " "
                                + Long.numberOfLeadingZeros(5)
                                + " "
                                + Integer.remainderUnsigned(-1, 7));
        for (char c : "aZ5_ \n$é٣Ω".toCharArray())
            show(
                    () ->
                            (int) c
                                    + " "
                                    + Character.isLetter(c)
                                    + Character.isDigit(c)
                                    + Character.isWhitespace(c)
                                    + Character.isUpperCase(c)
                                    + Character.isJavaIdentifierPart(c)
                                    + (int) Character.toUpperCase(c)
                                    + " "
                                    + Character.getNumericValue(c));
        for (double x :
                new double[] {
                    0.0,
                    -0.0,
                    0.49999999999999994,
                    -2.5,
                    2.5,
                    1e300,
                    1e-300,
                    Double.NaN,
                    Double.NEGATIVE_INFINITY
                })
            show(
                    () ->
                            List.of(
                                    Math.round(x),
                                    Math.round((float) x),
                                    Math.max(x, -0.0),
                                    Math.min(x, 0.0),
                                    Math.abs(x),
                                    Math.signum(x),
                                    Math.nextUp(x),
                                    Math.ulp(x),
                                    Math.IEEEremainder(x, 2),
                                    Math.toRadians(x),
                                    Double.hashCode(x)));
        show(() -> Math.multiplyExact(Long.MIN_VALUE, -1L));
        show(() -> Math.subtractExact(0, Integer.MIN_VALUE));
        show(() -> Math.addExact(Integer.MIN_VALUE, -1));
        show(() -> Math.floorMod(-7, 3) + " " + Math.floorDiv(-7L, 2));
    }
}
