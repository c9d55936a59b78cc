package java.util;

import java.io.Serializable;

/** A language and a country. It chooses the separators of formatted numbers, and when a week begins. */
public final class Locale implements Cloneable, Serializable {
    public static final Locale ROOT = new Locale("", "");
    public static final Locale ENGLISH = new Locale("en", "");
    public static final Locale US = new Locale("en", "US");
    public static final Locale UK = new Locale("en", "GB");
    public static final Locale CANADA = new Locale("en", "CA");
    public static final Locale GERMAN = new Locale("de", "");
    public static final Locale GERMANY = new Locale("de", "DE");
    public static final Locale FRENCH = new Locale("fr", "");
    public static final Locale FRANCE = new Locale("fr", "FR");
    public static final Locale ITALIAN = new Locale("it", "");
    public static final Locale ITALY = new Locale("it", "IT");
    public static final Locale JAPAN = new Locale("ja", "JP");
    public static final Locale CHINA = new Locale("zh", "CN");
    public static final Locale KOREA = new Locale("ko", "KR");
    public static final Locale JAPANESE = new Locale("ja");
    public static final Locale KOREAN = new Locale("ko");
    public static final Locale CHINESE = new Locale("zh");
    public static final Locale SIMPLIFIED_CHINESE = CHINA;
    public static final Locale CANADA_FRENCH = new Locale("fr", "CA");

    private static volatile Locale chosen = US;
    private final String language;
    private final String country;
    private final String variant;

    public Locale(String language) {
        this(language, "");
    }

    public Locale(String language, String country) {
        this(language, country, "");
    }

    public Locale(String language, String country, String variant) {
        this.variant = Objects.requireNonNull(variant);
        this.language = language.toLowerCase();
        this.country = country.toUpperCase();
    }

    public static Locale getDefault() {
        return chosen;
    }

    public static void setDefault(Locale locale) {
        chosen = Objects.requireNonNull(locale);
    }

    public static Locale getDefault(Category category) {
        Objects.requireNonNull(category);
        return chosen;
    }

    public String getVariant() {
        return variant;
    }

    public String getScript() {
        return "";
    }

    public String toLanguageTag() {
        return (language.isEmpty() ? "und" : language) + (country.isEmpty() ? "" : "-" + country)
                + (variant.isEmpty() ? "" : "-" + variant);
    }

    /** What a default locale is used for. All uses have the same. */
    public enum Category { DISPLAY, FORMAT }

    public static Locale forLanguageTag(String tag) {
        int dash = tag.indexOf('-');
        return dash < 0
                ? new Locale(tag)
                : new Locale(tag.substring(0, dash), tag.substring(dash + 1));
    }

    public String getLanguage() {
        return language;
    }

    public String getCountry() {
        return country;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Locale that && language.equals(that.language) && country.equals(that.country)
                && variant.equals(that.variant);
    }

    @Override
    public int hashCode() {
        return 31 * language.hashCode() + country.hashCode();
    }

    @Override
    public String toString() {
        if (!variant.isEmpty()) {
            return language + "_" + country + "_" + variant;
        }
        return country.isEmpty() ? language : language + "_" + country;
    }

    @Override
    public Object clone() {
        return new Locale(language, country, variant);
    }

    public static Locale of(String language) {
        return new Locale(language);
    }

    public static Locale of(String language, String country) {
        return new Locale(language, country);
    }

    public static Locale of(String language, String country, String variant) {
        return new Locale(language, country, variant);
    }
}
