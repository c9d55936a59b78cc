package java.text;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jtvm.lang.Refusals;
import jtvm.text.Separators;

/** Turns numbers into text. */
public abstract class NumberFormat extends Format {
    DecimalFormatSymbols symbols = new DecimalFormatSymbols();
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
            throw Refusals.of("the currency of " + locale);
        }
        return localised("$#,##0.00", locale);
    }

    public final String format(long value) {
        return formatNumber(BigDecimal.valueOf(value));
    }

    public final String format(double unscaled) {
        double value = unscaled * multiplier;
        return Double.isFinite(value)
                ? layOut(new BigDecimal(value), Double.compare(value, 0) < 0)
                : Double.isNaN(value) ? "NaN" : (value < 0 ? "-" : "") + prefix + "\u221e" + suffix;
    }

    private String formatNumber(Object value) {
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

    @Override
    public StringBuffer format(Object value, StringBuffer out, FieldPosition field) {
        return out.append(formatNumber(value));
    }

    public int getMaximumFractionDigits() {
        return maximumFraction;
    }

    public int getMinimumFractionDigits() {
        return minimumFraction;
    }

    public boolean isGroupingUsed() {
        return grouping;
    }

    public RoundingMode getRoundingMode() {
        return mode;
    }

    @Override
    public final Object parseObject(String text, ParsePosition position) {
        return parse(text, position);
    }

    public Number parse(String text) throws ParseException {
        ParsePosition position = new ParsePosition(0);
        Number number = parse(text, position);
        if (number == null) {
            throw new ParseException("Unparseable number: \"" + text + "\"", position.getErrorIndex());
        }
        return number;
    }

    public Number parse(String text, ParsePosition position) {
        String group = grouping ? String.valueOf(symbols.getGroupingSeparator()) : "";
        String point = String.valueOf(symbols.getDecimalSeparator());
        String digits = "(?=\\" + point + "?\\d)((?:\\d|" + Pattern.quote(group) + "\\d)*"
                + (maximumFraction == 0 && suffix.isEmpty() ? "" : "(?:\\" + point + "\\d*)?") + ")";
        Matcher found = Pattern.compile("(-?)" + Pattern.quote(prefix) + digits + Pattern.quote(suffix))
                                .matcher(text.substring(position.getIndex()));
        if (!found.lookingAt()) {
            position.setErrorIndex(position.getIndex());
            return null;
        }
        position.setIndex(position.getIndex() + found.end());
        rounded = new BigDecimal(found.group(1) + found.group(2).replace(group, "").replace(point, "."))
                          .divide(BigDecimal.valueOf(multiplier));
        if (rounded.compareTo(BigDecimal.valueOf(rounded.longValue())) == 0) {
            return rounded.longValue();
        }
        return rounded.doubleValue();
    }

    private static NumberFormat localised(String pattern, Locale locale) {
        return new DecimalFormat(pattern, new DecimalFormatSymbols(locale));
    }

    private String layOut(BigDecimal value, boolean negative) {
        rounded = value.setScale(maximumFraction, mode).abs().stripTrailingZeros();
        String plain = rounded.setScale(Math.max(rounded.scale(), minimumFraction)).toPlainString();
        int dot = (plain + '.').indexOf('.');
        String whole = plain.startsWith("0.") ? "" : plain.substring(0, dot);
        whole = "0".repeat(Math.max(0, minimumWhole - whole.length())) + whole;
        if (grouping) {
            whole = Separators.group(whole, groupSize, symbols.getGroupingSeparator());
        }
        return (negative ? "-" : "") + prefix + whole + plain.substring(dot).replace('.', symbols.getDecimalSeparator())
                + suffix;
    }

    public StringBuffer format(double value, StringBuffer out, FieldPosition field) {
        return out.append(format(value));
    }

    public StringBuffer format(long value, StringBuffer out, FieldPosition field) {
        return out.append(format(value));
    }
}
