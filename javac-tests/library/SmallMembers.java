// Members of the boxes and the big numbers that real jars call, the searches of Scanner, and bundles.
import java.math.*;
import java.text.*;
import java.util.*;

public class SmallMembers {
    public static void main(String[] args) throws Exception {
        for (char c : "aZ\u01c4\u01c6\u01f2\u10d0\u00ad\t\1".toCharArray()) {
            System.out.println((int) Character.toTitleCase(c) + " " + Character.isTitleCase(c) + " "
                    + Character.isIdentifierIgnorable(c) + " " + Short.reverseBytes((short) c));
        }
        System.out.println(new String(new byte[] {1, -2, 3}, 1, 1, 2).chars().boxed().toList());
        System.out.println(Math.nextAfter(1.0, 0) + " " + Math.nextAfter(0.0, -0.0) + " " + Math.nextAfter(0.0, 1));
        for (String text : List.of("17.50", "-1E+3", "0.001", "1200")) {
            BigDecimal number = new BigDecimal(text.toCharArray());
            System.out.println(Arrays.toString(number.divideAndRemainder(new BigDecimal("0.4"))) + " " + number.ulp()
                    + " " + new BigDecimal(text, new MathContext(2)) + " " + number.scaleByPowerOfTen(2));
        }
        System.out.println(BigInteger.valueOf(-13).andNot(BigInteger.TEN).flipBit(4));

        DecimalFormatSymbols symbols = new DecimalFormatSymbols(Locale.GERMANY);
        symbols.setGroupingSeparator('_');
        System.out.println(new DecimalFormat("#,##0.0", symbols).format(12345.67) + " " + new Locale("no", "", "x"));
        Scanner scanner = new Scanner("ab 12\ncd 345");
        System.out.println(scanner.findInLine("c") + " " + scanner.findWithinHorizon("\\d+", 4) + " "
                + scanner.findWithinHorizon("\\d{3}", 0));
        ResourceBundle texts = new PropertyResourceBundle(new java.io.StringReader("hello = hallo\nbye: tsch\\u00fcs"));
        ResourceBundle values = new ListResourceBundle() {
            {
                setParent(texts);
            }

            @Override
            protected Object[][] getContents() {
                return new Object[][] {{"hello", "moin"}, {"count", 3}};
            }
        };
        System.out.println(values.getString("hello") + values.getString("bye") + new TreeSet<>(values.keySet()));
        try {
            texts.getObject("count");
        } catch (MissingResourceException e) {
            System.out.println(e.getMessage());
        }
        try {
            String.format("%d", "text");
        } catch (IllegalFormatConversionException e) {
            System.out.println(e.getConversion() + " " + e.getArgumentClass());
        }
    }
}
