package java.text;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jtvm.lang.Refusals;

/** Turns numbers into text by a pattern such as #,##0.00. */
public class DecimalFormat extends NumberFormat {
    public DecimalFormat() {}

    public DecimalFormat(String pattern) {
        applyPattern(pattern);
    }

    public DecimalFormat(String pattern, DecimalFormatSymbols symbols) {
        this(pattern);
        setDecimalFormatSymbols(symbols);
    }

    public DecimalFormatSymbols getDecimalFormatSymbols() {
        return (DecimalFormatSymbols) symbols.clone();
    }

    public void setDecimalFormatSymbols(DecimalFormatSymbols symbols) {
        this.symbols = (DecimalFormatSymbols) symbols.clone();
    }

    public void applyPattern(String pattern) {
        Matcher parts =
                Pattern.compile("([^#0,.;]*)([#,]*[0,]*)(?:\\.(0*)(#*))?([^#0,.;]*)")
                        .matcher(pattern);
        if (!parts.matches()) {
            throw Refusals.of("the number pattern \"" + pattern + "\"");
        }
        String whole = parts.group(2);
        int required = Objects.toString(parts.group(3), "").length();
        int zeros = whole.replaceAll("[#,]", "").length();
        prefix = parts.group(1).replace("'", "");
        suffix = parts.group(5).replace("'", "");
        multiplier = pattern.replaceAll("'[^']*'", "").contains("%") ? 100 : 1;
        groupSize = Math.max(1, whole.length() - 1 - whole.lastIndexOf(','));
        setGroupingUsed(whole.contains(","));
        setMinimumIntegerDigits(zeros == 0 && required == 0 && !whole.isEmpty() ? 1 : zeros);
        setMaximumFractionDigits(required + Objects.toString(parts.group(4), "").length());
        setMinimumFractionDigits(required);
    }
}
