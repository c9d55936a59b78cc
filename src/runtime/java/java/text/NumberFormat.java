package java.text;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Objects;
import jtvm.text.Separators;

/** Turns numbers into text. */
public abstract class NumberFormat extends Format {
    Locale locale;
    String prefix = "";
    String suffix = "";
    int groupSize = 3;
    int multiplier = 1;
    private int minimumWhole = 1;
    private int minimumFraction;
    private int maximumFraction = 3;
    private boolean grouping = true;
    private RoundingMode mode = RoundingMode.HALF_EVEN;

    /** The number being formatted. The JDK's formats keep it too, which is why two threads must not share one. */
    private BigDecimal rounded;

    protected NumberFormat() {}

    public static NumberFormat getInstance() {
        return getInstance(Locale.getDefault());
    }

    public static NumberFormat getInstance(Locale locale) {
        return localised("#,##0.###", locale);
    }

    public static NumberFormat getNumberInstance() {
        return getNumberInstance(Locale.getDefault());
    }

    public static NumberFormat getNumberInstance(Locale locale) {
        return localised("#,##0.###", locale);
    }

    public static NumberFormat getIntegerInstance() {
        return getIntegerInstance(Locale.getDefault());
    }

    public static NumberFormat getIntegerInstance(Locale locale) {
        return localised("#,##0", locale);
    }

    public static NumberFormat getPercentInstance() {
        return getPercentInstance(Locale.getDefault());
    }

    public static NumberFormat getPercentInstance(Locale locale) {
        return localised("#,##0%", locale);
    }

    public static NumberFormat getCurrencyInstance() {
        return getCurrencyInstance(Locale.getDefault());
    }

    public static NumberFormat getCurrencyInstance(Locale locale) {
        if (!locale.equals(Locale.US)) {
            throw new IllegalArgumentException("jtvm's library lacks the currency of " + locale);
        }
        return localised("$#,##0.00", locale);
    }

    public final String format(long value) {
        return format(BigDecimal.valueOf(value));
    }

    public final String format(double unscaled) {
        double value = unscaled * multiplier;
        return Double.isFinite(value)
                ? layOut(new BigDecimal(value), Double.compare(value, 0) < 0)
                : Double.isNaN(value) ? "NaN" : (value < 0 ? "-" : "") + prefix + "\u221e" + suffix;
    }

    public final String format(Object value) {
        if (value instanceof Double || value instanceof Float) {
            return format(((Number) value).doubleValue());
        }
        if (!(value instanceof Number)) {
            throw new IllegalArgumentException("Cannot format given Object as a Number");
        }
        BigDecimal exact = new BigDecimal(value.toString());
        return layOut(exact.multiply(BigDecimal.valueOf(multiplier)), exact.signum() < 0);
    }

    public void setMinimumIntegerDigits(int count) {
        minimumWhole = count;
    }

    public void setMinimumFractionDigits(int count) {
        minimumFraction = count;
        maximumFraction = Math.max(maximumFraction, count);
    }

    public void setMaximumFractionDigits(int count) {
        maximumFraction = count;
        minimumFraction = Math.min(minimumFraction, count);
    }

    public void setGroupingUsed(boolean used) {
        grouping = used;
    }

    public void setRoundingMode(RoundingMode mode) {
        this.mode = Objects.requireNonNull(mode);
    }

    private static NumberFormat localised(String pattern, Locale locale) {
        NumberFormat format = new DecimalFormat(pattern);
        format.locale = locale;
        return format;
    }

    private String layOut(BigDecimal value, boolean negative) {
        rounded = value.setScale(maximumFraction, mode).abs().stripTrailingZeros();
        String plain = rounded.setScale(Math.max(rounded.scale(), minimumFraction)).toPlainString();
        int dot = (plain + '.').indexOf('.');
        String whole = plain.startsWith("0.") ? "" : plain.substring(0, dot);
        whole = "0".repeat(Math.max(0, minimumWhole - whole.length())) + whole;
        if (grouping) {
            whole = Separators.group(whole, groupSize, Separators.grouping(locale));
        }
        return (negative ? "-" : "")
                + prefix
                + whole
                + plain.substring(dot).replace('.', Separators.decimal(locale))
                + suffix;
    }
}
