package java.time.format;

import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalField;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import jtvm.lang.Refusals;
import jtvm.time.Part;
import jtvm.time.Parts;
import jtvm.time.Patterns;
import jtvm.util.Checks;

/** Puts a formatter together from pieces. */
public final class DateTimeFormatterBuilder {
    /** The optional sections that are open, innermost first, and last the whole. */
    private final ArrayDeque<List<Part>> open = new ArrayDeque<>();

    public DateTimeFormatterBuilder() {
        open.push(new ArrayList<>());
    }

    public DateTimeFormatterBuilder parseCaseSensitive() {
        return add(new Parts.Setting(cursor -> cursor.ignoresCase = false));
    }

    public DateTimeFormatterBuilder parseCaseInsensitive() {
        return add(new Parts.Setting(cursor -> cursor.ignoresCase = true));
    }

    public DateTimeFormatterBuilder parseDefaulting(TemporalField field, long value) {
        return add(new Parts.Setting(cursor -> cursor.parsed.put(field, value)));
    }

    public DateTimeFormatterBuilder appendValue(TemporalField field) {
        return appendValue(field, 1, 19, SignStyle.NORMAL);
    }

    public DateTimeFormatterBuilder appendValue(TemporalField field, int width) {
        return appendValue(field, width, width, SignStyle.NOT_NEGATIVE);
    }

    public DateTimeFormatterBuilder appendValue(TemporalField field, int least, int most, SignStyle signs) {
        Checks.argument(1 <= least && least <= most && most <= 19);
        return add(new Parts.Digits(field, least, most, signs));
    }

    public DateTimeFormatterBuilder appendFraction(TemporalField field, int least, int most, boolean hasPoint) {
        Checks.argument(0 <= least && least <= most && most >= 1 && most <= 9);
        if (field.getRangeUnit() != ChronoUnit.SECONDS) {
            throw Refusals.of("fractions of the field " + field);
        }
        int digits = Long.toString(field.range().getMaximum()).length();
        if (most > digits) {
            throw Refusals.of("fractions that are finer than the field " + field);
        }
        return add(new Parts.Fraction(least, most, hasPoint));
    }

    public DateTimeFormatterBuilder appendText(TemporalField field) {
        return appendText(field, TextStyle.FULL);
    }

    public DateTimeFormatterBuilder appendText(TemporalField field, TextStyle style) {
        return add(new Parts.Name(field, style));
    }

    public DateTimeFormatterBuilder appendInstant() {
        return add(new Parts.InstantText());
    }

    public DateTimeFormatterBuilder appendOffsetId() {
        return appendOffset("+HH:MM:ss", "Z");
    }

    public DateTimeFormatterBuilder appendOffset(String pattern, String zero) {
        if (!pattern.matches("\\+HH?(:?(mm|MM)(:?(ss|SS))?)?")) {
            throw new IllegalArgumentException("Invalid zone offset pattern: " + pattern);
        }
        return add(new Parts.Offset(pattern, zero));
    }

    public DateTimeFormatterBuilder appendZoneId() {
        return add(new Parts.Zone(Parts.ZoneForm.ID));
    }

    public DateTimeFormatterBuilder appendZoneRegionId() {
        return add(new Parts.Zone(Parts.ZoneForm.REGION));
    }

    public DateTimeFormatterBuilder appendZoneOrOffsetId() {
        return add(new Parts.Zone(Parts.ZoneForm.ID_OR_OFFSET));
    }

    public DateTimeFormatterBuilder appendLocalized(FormatStyle date, FormatStyle time) {
        Checks.argument(date != null || time != null);
        return add(new Parts.Localized(locale
                -> Patterns.localized(date == null ? -1 : date.ordinal(), time == null ? -1 : time.ordinal(), locale)));
    }

    public DateTimeFormatterBuilder appendLiteral(char literal) {
        return appendLiteral(String.valueOf(literal));
    }

    public DateTimeFormatterBuilder appendLiteral(String literal) {
        return add(new Parts.Literal(Objects.requireNonNull(literal)));
    }

    public DateTimeFormatterBuilder append(DateTimeFormatter formatter) {
        return add(formatter.whole);
    }

    public DateTimeFormatterBuilder appendOptional(DateTimeFormatter formatter) {
        return optionalStart().append(formatter).optionalEnd();
    }

    public DateTimeFormatterBuilder appendPattern(String pattern) {
        return add(Patterns.compile(pattern));
    }

    public DateTimeFormatterBuilder optionalStart() {
        open.push(new ArrayList<>());
        return this;
    }

    public DateTimeFormatterBuilder optionalEnd() {
        if (open.size() == 1) {
            throw new IllegalStateException(
                    "Cannot call optionalEnd() as there was no previous call to optionalStart()");
        }
        Patterns.closeSection(open);
        return this;
    }

    public DateTimeFormatter toFormatter() {
        return toFormatter(Locale.getDefault());
    }

    public DateTimeFormatter toFormatter(Locale locale) {
        while (open.size() > 1) {
            optionalEnd();
        }
        return new DateTimeFormatter(
                new Parts.Sequence(List.copyOf(open.peek()), false), locale, ResolverStyle.SMART, null);
    }

    private DateTimeFormatterBuilder add(Part part) {
        if (part instanceof Parts.Sequence sequence && !sequence.isOptional()) {
            open.peek().addAll(sequence.parts());
        } else {
            open.peek().add(part);
        }
        return this;
    }
}
