import java.math.BigInteger;
import java.util.Arrays;

/** The short cuts for a separator of one character and for a divisor of one word. */
public class SplitsAndQuotients {
    public static void main(String[] args) {
        for (String text : new String[] {"", ",", ",,", "a", "a,", ",a", "a,,b,,", ",a,b", "a.b|c]d"}) {
            for (String separator : new String[] {",", ".", "|", "]"}) {
                String[] parts = text.split(separator);
                System.out.print(parts.length + Arrays.toString(parts) + " ");
            }
            System.out.println();
        }
        BigInteger large = BigInteger.valueOf(-7).pow(41);
        for (long divisor : new long[] {1, -3, Integer.MAX_VALUE, 1L << 31, 0xffffffffL}) {
            System.out.println(Arrays.toString(large.divideAndRemainder(BigInteger.valueOf(divisor))));
        }
    }
}
