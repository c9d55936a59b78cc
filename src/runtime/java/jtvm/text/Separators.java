package jtvm.text;

import java.util.Locale;
import jtvm.lang.Vm;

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
        Locale chosen = locale == null ? Locale.getDefault() : locale;
        boolean isKnown = chosen == Locale.US || switch (chosen.toString()) {
            case "", "en", "en_US", "en_GB", "en_CA", "en_AU", "de", "de_DE", "fr", "fr_FR", "it", "it_IT", "es",
                    "es_ES", "nl", "nl_NL", "pt", "pt_BR", "tr", "tr_TR", "ja", "ja_JP", "ko", "ko_KR", "zh", "zh_CN" ->
                true;
            default -> false;
        };
        if (!isKnown) {
            Vm.assume("nothing depends on how the locale " + chosen + " writes numbers");
        }
        return chosen.getLanguage();
    }
}
