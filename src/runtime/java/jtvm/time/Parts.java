package jtvm.time;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.ResolverStyle;
import java.time.format.SignStyle;
import java.time.format.TextStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalField;
import java.time.temporal.TemporalQueries;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jtvm.lang.Refusals;

/** The kinds of pieces that a formatter is made of. */
public final class Parts {
    private Parts() {}

    public record Sequence(List<Part> parts, boolean isOptional) implements Part {
        @Override
        public void print(TemporalAccessor time, Locale locale, StringBuilder out) {
            int start = out.length();
            try {
                for (Part part : parts) {
                    part.print(time, locale, out);
                }
            } catch (DateTimeException missing) {
                if (!isOptional) {
                    throw missing;
                }
                out.setLength(start);
            }
        }

        @Override
        public boolean parse(Cursor cursor) {
            int start = cursor.at;
            Parsed before = isOptional ? cursor.parsed.copy() : null;
            for (int i = 0; i < parts.size(); i++) {
                cursor.reserved = 0;
                for (int next = i + 1; next < parts.size() && parts.get(next).fixedDigits() > 0; next++) {
                    cursor.reserved += parts.get(next).fixedDigits();
                }
                if (parts.get(i).parse(cursor)) {
                    continue;
                }
                if (isOptional) {
                    cursor.at = start;
                    cursor.parsed = before;
                }
                return isOptional;
            }
            return true;
        }
    }

    public record Literal(String text) implements Part {
        @Override
        public void print(TemporalAccessor time, Locale locale, StringBuilder out) {
            out.append(text);
        }

        @Override
        public boolean parse(Cursor cursor) {
            return cursor.take(text);
        }
    }

    /** Prints nothing, and changes how parsing goes on. */
    public record Setting(Consumer<Cursor> change) implements Part {
        @Override
        public void print(TemporalAccessor time, Locale locale, StringBuilder out) {}

        @Override
        public boolean parse(Cursor cursor) {
            change.accept(cursor);
            return true;
        }
    }

    public record Digits(TemporalField field, int least, int most, SignStyle signs) implements Part {
        @Override
        public int fixedDigits() {
            return least == most ? least : 0;
        }

        @Override
        public void print(TemporalAccessor time, Locale locale, StringBuilder out) {
            long value = time.getLong(field);
            String digits = IsoText.padded(Math.abs(value), least);
            if (digits.length() > most || value < 0 && signs == SignStyle.NOT_NEGATIVE) {
                throw new DateTimeException("Field " + field + " cannot be printed as the value " + value
                        + (value < 0 ? " cannot be negative according to the SignStyle"
                                     : " exceeds the maximum print width of " + most));
            }
            boolean showsPlus = signs == SignStyle.ALWAYS || signs == SignStyle.EXCEEDS_PAD && digits.length() > least;
            out.append(value < 0 && signs != SignStyle.NEVER ? "-" : showsPlus ? "+" : "").append(digits);
        }

        @Override
        public boolean parse(Cursor cursor) {
            int start = cursor.at;
            boolean isNegative = signs != SignStyle.NEVER && signs != SignStyle.NOT_NEGATIVE && cursor.take("-");
            boolean hasPlus =
                    !isNegative && (signs == SignStyle.ALWAYS || signs == SignStyle.EXCEEDS_PAD) && cursor.take("+");
            int count = Math.min(Math.min(most, 18), Math.max(least, cursor.digitsAhead() - cursor.reserved));
            boolean needsPlus =
                    !isNegative && (signs == SignStyle.ALWAYS || signs == SignStyle.EXCEEDS_PAD && count > least);
            if (cursor.digitsAhead() < count || hasPlus != needsPlus) {
                cursor.at = start;
                return false;
            }
            return cursor.parsed.put(field, (isNegative ? -1 : 1) * cursor.takeDigits(count));
        }
    }

    /** The last digits of a value that is known to lie in the span that starts at the base. */
    public record Reduced(TemporalField field, int width, int base) implements Part {
        @Override
        public int fixedDigits() {
            return width;
        }

        @Override
        public void print(TemporalAccessor time, Locale locale, StringBuilder out) {
            out.append(IsoText.padded(Math.abs(time.getLong(field)) % span(), width));
        }

        @Override
        public boolean parse(Cursor cursor) {
            return cursor.digitsAhead() >= width
                    && cursor.parsed.put(field, base + Math.floorMod(cursor.takeDigits(width) - base, span()));
        }

        private long span() {
            return (long) Math.pow(10, width);
        }
    }

    /** The fraction of a second, without zeros at its end beyond the least number of digits. */
    public record Fraction(int least, int most, boolean hasPoint) implements Part {
        @Override
        public int fixedDigits() {
            return least == most && !hasPoint ? least : 0;
        }

        @Override
        public void print(TemporalAccessor time, Locale locale, StringBuilder out) {
            String digits = IsoText.padded(time.getLong(ChronoField.NANO_OF_SECOND), 9);
            int length = digits.length();
            while (length > least && digits.charAt(length - 1) == '0') {
                length--;
            }
            out.append(hasPoint && length > 0 ? "." : "").append(digits, 0, Math.min(length, most));
        }

        @Override
        public boolean parse(Cursor cursor) {
            if (hasPoint && !cursor.take(".")) {
                return least == 0;
            }
            int count = Math.min(most, cursor.digitsAhead());
            return count >= least
                    && (count == 0
                            || cursor.parsed.put(ChronoField.NANO_OF_SECOND,
                                    cursor.takeDigits(count) * (long) Math.pow(10, 9 - count)));
        }
    }

    public record Name(TemporalField field, TextStyle style) implements Part {
        @Override
        public void print(TemporalAccessor time, Locale locale, StringBuilder out) {
            out.append(Names.of(field, time.getLong(field), style, locale));
        }

        @Override
        public boolean parse(Cursor cursor) {
            for (long value = field.range().getMinimum(); value <= Math.min(field.range().getMaximum(), 12); value++) {
                if (cursor.take(Names.of(field, value, style, cursor.locale))) {
                    return cursor.parsed.put(field, value);
                }
            }
            return false;
        }
    }

    /**
     * The pattern is like {@code +HH:MM:ss}, where small letters stand for parts that are left out if they are zero.
     */
    public record Offset(String pattern, String zero) implements Part {
        @Override
        public void print(TemporalAccessor time, Locale locale, StringBuilder out) {
            int total = time.get(ChronoField.OFFSET_SECONDS);
            if (total == 0) {
                out.append(zero);
                return;
            }
            int size = Math.abs(total);
            boolean showsSeconds = pattern.endsWith("SS") || pattern.endsWith("ss") && size % 60 != 0;
            boolean showsMinutes =
                    showsSeconds || pattern.contains("MM") || pattern.contains("mm") && size / 60 % 60 != 0;
            out.append(total < 0 ? '-' : '+').append(IsoText.padded(size / 3600, pattern.contains("HH") ? 2 : 1));
            if (showsMinutes) {
                out.append(separator()).append(IsoText.padded(size / 60 % 60, 2));
            }
            if (showsSeconds) {
                out.append(separator()).append(IsoText.padded(size % 60, 2));
            }
        }

        @Override
        public boolean parse(Cursor cursor) {
            String next = "(?:" + separator() + "([0-5]\\d))";
            String minutes = pattern.contains("MM") ? next : pattern.contains("mm") ? next + "?" : "()";
            String seconds = pattern.endsWith("SS") ? next : pattern.endsWith("ss") ? next + "?" : "()";
            Matcher found =
                    Pattern.compile((pattern.contains("HH") ? "[-+](\\d\\d)" : "[-+](\\d\\d?)") + minutes + seconds)
                            .matcher(cursor.text.substring(cursor.at));
            if (!found.lookingAt()) {
                return cursor.take(zero) && cursor.parsed.put(ChronoField.OFFSET_SECONDS, 0);
            }
            int size = 0;
            for (int group = 1; group <= 3; group++) {
                size = 60 * size + Integer.parseInt("0" + Objects.toString(found.group(group), ""));
            }
            cursor.at += found.end();
            return cursor.parsed.put(ChronoField.OFFSET_SECONDS, found.group().startsWith("-") ? -size : size);
        }

        private String separator() {
            return pattern.contains(":") ? ":" : "";
        }
    }

    public enum ZoneForm { ID, REGION, ID_OR_OFFSET, ABBREVIATION }

    public record Zone(ZoneForm form) implements Part {
        @Override
        public void print(TemporalAccessor time, Locale locale, StringBuilder out) {
            ZoneId zone = time.query(form == ZoneForm.ID_OR_OFFSET ? TemporalQueries.zone() : TemporalQueries.zoneId());
            if (zone == null || form == ZoneForm.REGION && zone instanceof ZoneOffset) {
                throw new DateTimeException("Unable to extract ZoneId from temporal " + time);
            }
            out.append(form == ZoneForm.ABBREVIATION ? Names.abbreviation(zone, Instant.from(time)) : zone.getId());
        }

        @Override
        public boolean parse(Cursor cursor) {
            Matcher found = Pattern.compile("(UTC?|GMT)?[-+]\\d\\d:\\d\\d(:\\d\\d)?|[A-Za-z][-+/\\w]*")
                                    .matcher(cursor.text.substring(cursor.at));
            if (!found.lookingAt()) {
                return false;
            }
            if (form == ZoneForm.ABBREVIATION && found.group().matches("(?!UTC|GMT)[A-Z]{3,5}")) {
                throw Refusals.of("the region that the abbreviation " + found.group() + " stands for");
            }
            try {
                cursor.parsed.setZone(ZoneId.of(found.group()));
            } catch (DateTimeException unknown) {
                return false;
            }
            cursor.at += found.end();
            return true;
        }
    }

    /** An instant, which is printed in UTC and may be parsed with any offset. */
    public record InstantText() implements Part {
        @Override
        public void print(TemporalAccessor time, Locale locale, StringBuilder out) {
            out.append(Instant.from(time));
        }

        @Override
        public boolean parse(Cursor cursor) {
            Cursor inner = new Cursor(cursor.text, cursor.locale);
            inner.at = cursor.at;
            inner.ignoresCase = true;
            boolean fits = new Sequence(List.of(Patterns.compile("uuuu-MM-dd'T'HH:mm:ss"), new Fraction(0, 9, true),
                                                new Offset("+HH:MM:ss", "Z")),
                    false)
                                   .parse(inner);
            if (!fits) {
                cursor.at = inner.at;
                return false;
            }
            Instant instant;
            try {
                inner.parsed.resolve(ResolverStyle.STRICT, null);
                instant = Instant.from(inner.parsed);
            } catch (DateTimeException invalid) {
                return false;
            }
            cursor.at = inner.at;
            return cursor.parsed.put(ChronoField.INSTANT_SECONDS, instant.getEpochSecond())
                    && cursor.parsed.put(ChronoField.NANO_OF_SECOND, instant.getNano());
        }
    }

    /** A pattern that depends on the locale. */
    public record Localized(Function<Locale, String> pattern) implements Part {
        @Override
        public void print(TemporalAccessor time, Locale locale, StringBuilder out) {
            Patterns.compile(pattern.apply(locale)).print(time, locale, out);
        }

        @Override
        public boolean parse(Cursor cursor) {
            return Patterns.compile(pattern.apply(cursor.locale)).parse(cursor);
        }
    }
}
