package java.text;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns numbers into text by a pattern such as #,##0.00. */
public class DecimalFormat extends NumberFormat {
    public DecimalFormat() {}

    public DecimalFormat(String pattern) {
        applyPattern(pattern);
    }

    public void applyPattern(String pattern) {
        Matcher parts =
                Pattern.compile("([^#0,.;]*)([#,]*[0,]*)(?:\\.(0*)(#*))?([^#0,.;]*)")
                        .matcher(pattern);
        if (!parts.matches()) {
            throw new IllegalArgumentException(
                    "jtvm's library lacks the pattern \"" + pattern + "\"");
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
