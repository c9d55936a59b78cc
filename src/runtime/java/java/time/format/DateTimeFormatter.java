package java.time.format;

import java.io.IOException;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQuery;
import java.util.Locale;
import java.util.Objects;
import jtvm.time.Parsed;
import jtvm.time.Part;
import jtvm.time.Patterns;

/** Prints and parses dates and times. */
public final class DateTimeFormatter {
    public static final DateTimeFormatter ISO_LOCAL_DATE = strict(begin().appendPattern("uuuu-MM-dd"));
    public static final DateTimeFormatter ISO_OFFSET_DATE = strict(begin().append(ISO_LOCAL_DATE).appendOffsetId());
    public static final DateTimeFormatter ISO_DATE =
            strict(begin().append(ISO_LOCAL_DATE).optionalStart().appendOffsetId());
    public static final DateTimeFormatter ISO_LOCAL_TIME =
            strict(begin().appendPattern("HH:mm").optionalStart().appendPattern(":ss").appendFraction(
                    ChronoField.NANO_OF_SECOND, 0, 9, true));
    public static final DateTimeFormatter ISO_OFFSET_TIME = strict(begin().append(ISO_LOCAL_TIME).appendOffsetId());
    public static final DateTimeFormatter ISO_TIME =
            strict(begin().append(ISO_LOCAL_TIME).optionalStart().appendOffsetId());
    public static final DateTimeFormatter ISO_LOCAL_DATE_TIME =
            strict(begin().append(ISO_LOCAL_DATE).appendLiteral('T').append(ISO_LOCAL_TIME));
    public static final DateTimeFormatter ISO_OFFSET_DATE_TIME =
            strict(begin().append(ISO_LOCAL_DATE_TIME).appendOffset("+HH:MM:ss", "Z"));
    public static final DateTimeFormatter ISO_ZONED_DATE_TIME =
            strict(withRegion(begin().append(ISO_OFFSET_DATE_TIME)));
    public static final DateTimeFormatter ISO_DATE_TIME =
            strict(withRegion(begin().append(ISO_LOCAL_DATE_TIME).optionalStart().appendOffsetId()));
    public static final DateTimeFormatter ISO_ORDINAL_DATE = strict(begin().appendPattern("uuuu-DDD[XXXXX]"));
    public static final DateTimeFormatter ISO_INSTANT = strict(begin().appendInstant());
    public static final DateTimeFormatter BASIC_ISO_DATE = strict(begin().appendPattern("uuuuMMdd[XXXX]"));
    public static final DateTimeFormatter RFC_1123_DATE_TIME =
            begin().appendPattern("[EEE, ]d MMM uuuu HH:mm[:ss] ").appendOffset("+HHMM", "GMT").toFormatter(Locale.US);

    final Part whole;
    private final Locale locale;
    private final ResolverStyle style;
    private final ZoneId zone;

    DateTimeFormatter(Part whole, Locale locale, ResolverStyle style, ZoneId zone) {
        this.whole = whole;
        this.locale = Objects.requireNonNull(locale, "locale");
        this.style = Objects.requireNonNull(style);
        this.zone = zone;
    }

    public static DateTimeFormatter ofPattern(String pattern) {
        return ofPattern(pattern, Locale.getDefault());
    }

    public static DateTimeFormatter ofPattern(String pattern, Locale locale) {
        return new DateTimeFormatter(Patterns.compile(pattern), locale, ResolverStyle.SMART, null);
    }

    public static DateTimeFormatter ofLocalizedDate(FormatStyle style) {
        return ofStyles(style, null);
    }

    public static DateTimeFormatter ofLocalizedTime(FormatStyle style) {
        return ofStyles(null, style);
    }

    public static DateTimeFormatter ofLocalizedDateTime(FormatStyle style) {
        return ofStyles(style, style);
    }

    public static DateTimeFormatter ofLocalizedDateTime(FormatStyle date, FormatStyle time) {
        return ofStyles(date, time);
    }

    public Locale getLocale() {
        return locale;
    }

    public DateTimeFormatter withLocale(Locale other) {
        return new DateTimeFormatter(whole, other, style, zone);
    }

    public ZoneId getZone() {
        return zone;
    }

    public DateTimeFormatter withZone(ZoneId other) {
        return new DateTimeFormatter(whole, locale, style, other);
    }

    public ResolverStyle getResolverStyle() {
        return style;
    }

    public DateTimeFormatter withResolverStyle(ResolverStyle other) {
        return new DateTimeFormatter(whole, locale, other, zone);
    }

    public String format(TemporalAccessor time) {
        Objects.requireNonNull(time, "temporal");
        StringBuilder text = new StringBuilder();
        whole.print(zone == null ? time : Parsed.inZone(time, zone), locale, text);
        return text.toString();
    }

    public void formatTo(TemporalAccessor time, Appendable out) {
        try {
            out.append(format(time));
        } catch (IOException failure) {
            throw new DateTimeException(failure.getMessage(), failure);
        }
    }

    public TemporalAccessor parse(CharSequence text) {
        return parse(text, parsed -> parsed);
    }

    public <T> T parse(CharSequence text, TemporalQuery<T> query) {
        Part.Cursor cursor = new Part.Cursor(text.toString(), locale);
        String failed =
                "Text '" + (text.length() > 64 ? text.subSequence(0, 64) + "..." : text) + "' could not be parsed";
        if (!whole.parse(cursor)) {
            throw new DateTimeParseException(failed + " at index " + cursor.at, text, cursor.at);
        }
        if (cursor.at < text.length()) {
            throw new DateTimeParseException(failed + ", unparsed text found at index " + cursor.at, text, cursor.at);
        }
        try {
            cursor.parsed.resolve(style, zone);
            return cursor.parsed.query(query);
        } catch (RuntimeException failure) {
            throw new DateTimeParseException(failed + ": " + failure.getMessage(), text, 0, failure);
        }
    }

    private static DateTimeFormatter ofStyles(FormatStyle date, FormatStyle time) {
        return new DateTimeFormatterBuilder().appendLocalized(date, time).toFormatter();
    }

    private static DateTimeFormatterBuilder begin() {
        return new DateTimeFormatterBuilder().parseCaseInsensitive();
    }

    private static DateTimeFormatterBuilder withRegion(DateTimeFormatterBuilder builder) {
        return builder.optionalStart().appendLiteral('[').appendZoneRegionId().appendLiteral(']');
    }

    private static DateTimeFormatter strict(DateTimeFormatterBuilder builder) {
        return builder.toFormatter(Locale.US).withResolverStyle(ResolverStyle.STRICT);
    }
}
