package java.text;

import java.io.Serializable;
import java.util.Locale;
import jtvm.lang.Vm;
import jtvm.text.Separators;

/** The separators that a {@code DecimalFormat} uses. */
public class DecimalFormatSymbols implements Cloneable, Serializable {
    private char decimal;
    private char grouping;

    public DecimalFormatSymbols() {
        this(Locale.getDefault());
    }

    public DecimalFormatSymbols(Locale locale) {
        decimal = Separators.decimal(locale);
        grouping = Separators.grouping(locale);
    }

    public static final DecimalFormatSymbols getInstance() {
        return new DecimalFormatSymbols();
    }

    public static final DecimalFormatSymbols getInstance(Locale locale) {
        return new DecimalFormatSymbols(locale);
    }

    public char getDecimalSeparator() {
        return decimal;
    }

    public void setDecimalSeparator(char separator) {
        decimal = separator;
    }

    public char getGroupingSeparator() {
        return grouping;
    }

    public void setGroupingSeparator(char separator) {
        grouping = separator;
    }

    @Override
    public Object clone() {
        return Vm.shallowCopy(this);
    }
}
