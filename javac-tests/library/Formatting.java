// Format strings, decimal formats, and the text of times.
import java.math.*;
import java.text.*;
import java.time.*;
import java.time.temporal.*;
import java.util.*;

public class Formatting {
    static void show(java.util.concurrent.Callable<?> action) {
        try {
            System.out.println(action.call());
        } catch (Exception e) {
            System.out.println(e);
        }
    }

    public static void main(String[] args) {
        for (double x :
                new double[] {
                    0,
                    -0.0,
                    0.5,
                    0.05,
                    0.005,
                    1.005,
                    9.9999,
                    -1234567.891,
                    1e-7,
                    123456789012345678.0,
                    Double.NaN,
                    Double.NEGATIVE_INFINITY
                }) {
            System.out.printf(
                    "[%f|%<.0f|%<.2f|%<,14.1f|%<+08.2f|%<(.3f|%<e|%<.1E|%<g|%<-9.3g|%<s]%n", x);
            for (String p : List.of("#.##", "0.00", "#,###.00", "$#,##0.0", "000", "#%"))
                if (Math.abs(x) < 1e9) System.out.print(new DecimalFormat(p).format(x) + " ");
            System.out.println();
        }
        for (long n : new long[] {0, -5, 1234567, Long.MIN_VALUE})
            System.out.printf(
                    "[%d|%1$,d|%1$08d|%1$-6d|%1$(d|%1$ d|%1$x|%1$#o|%2$#010X|%3$x]%n",
                    n, (int) n, (byte) n);
        show(
                () ->
                        String.format(
                                "%-6s|%6.2s|%S|%b|%B|%c|%c|%5%|%h|%s",
                                "ab", "xyz", "up", null, 1, 'x', 65, "hi", null));
        show(() -> String.format(Locale.GERMANY, "%,.2f", 1234.5f));
        show(() -> String.format("%.2f %,d", new BigDecimal("2.675"), BigInteger.TEN.pow(20)));
        for (String bad :
                List.of(
                        "%d",
                        "%s %s", "%q", "%", "%-s", "%.2d", "%05s", "%--5d", "100% sure", "%c"))
            show(() -> String.format(bad, 1.5));
        show(
                () ->
                        NumberFormat.getCurrencyInstance(Locale.US).format(-1234.565)
                                + " "
                                + NumberFormat.getInstance().format(1234.56789));
        show(
                () ->
                        List.of(
                                Duration.ZERO,
                                Duration.ofMillis(1500),
                                Duration.ofMinutes(90).plusSeconds(10),
                                Duration.ofMillis(-250),
                                Duration.ofDays(2).dividedBy(7),
                                Duration.of(3, ChronoUnit.MICROS)));
        Instant leap = Instant.ofEpochMilli(1709210096789L);
        show(
                () ->
                        leap
                                + " "
                                + Instant.EPOCH.minusSeconds(1)
                                + " "
                                + Date.from(leap)
                                + " "
                                + ChronoUnit.DAYS.between(Instant.EPOCH, leap));
        show(() -> new SimpleDateFormat("EEEE d MMMM yy hh:mm:ss.SSS a").format(Date.from(leap)));
        show(
                () ->
                        LocalTime.of(23, 30).plusMinutes(45)
                                + " "
                                + UUID.fromString("123e4567-e89b-12d3-a456-426614174000"));
    }
}
