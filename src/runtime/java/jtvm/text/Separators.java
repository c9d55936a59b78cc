package jtvm.text;

import java.util.Locale;

/** The decimal and grouping separators of a locale. */
public final class Separators {
    private static final char NARROW_SPACE = 0x202f;

    private Separators() {}

    /** A null locale stands for the default one. */
    public static char decimal(Locale locale) {
        switch (language(locale)) {
            case "de":
            case "es":
            case "fr":
            case "it":
            case "nl":
            case "pt":
            case "tr":
                return ',';
            default:
                return '.';
        }
    }

    public static char grouping(Locale locale) {
        return decimal(locale) == '.' ? ',' : language(locale).equals("fr") ? NARROW_SPACE : '.';
    }

    /** Puts a separator between the groups of digits, counting from the right. */
    public static String group(String digits, int size, char separator) {
        StringBuilder text = new StringBuilder(digits);
        for (int i = digits.length() - size; i > 0; i -= size) {
            text.insert(i, separator);
        }
        return text.toString();
    }

    private static String language(Locale locale) {
        return (locale == null ? Locale.getDefault() : locale).getLanguage();
    }
}
