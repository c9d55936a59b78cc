package jtvm.time;

import static java.time.temporal.ChronoField.AMPM_OF_DAY;
import static java.time.temporal.ChronoField.CLOCK_HOUR_OF_AMPM;
import static java.time.temporal.ChronoField.CLOCK_HOUR_OF_DAY;
import static java.time.temporal.ChronoField.DAY_OF_MONTH;
import static java.time.temporal.ChronoField.DAY_OF_WEEK;
import static java.time.temporal.ChronoField.DAY_OF_YEAR;
import static java.time.temporal.ChronoField.ERA;
import static java.time.temporal.ChronoField.HOUR_OF_AMPM;
import static java.time.temporal.ChronoField.HOUR_OF_DAY;
import static java.time.temporal.ChronoField.MILLI_OF_DAY;
import static java.time.temporal.ChronoField.MINUTE_OF_HOUR;
import static java.time.temporal.ChronoField.MONTH_OF_YEAR;
import static java.time.temporal.ChronoField.NANO_OF_DAY;
import static java.time.temporal.ChronoField.NANO_OF_SECOND;
import static java.time.temporal.ChronoField.SECOND_OF_MINUTE;
import static java.time.temporal.ChronoField.YEAR;
import static java.time.temporal.ChronoField.YEAR_OF_ERA;

import java.time.format.SignStyle;
import java.time.format.TextStyle;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalField;
import java.time.temporal.WeekFields;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import jtvm.lang.Refusals;

/** The pattern letters of {@code DateTimeFormatter}. */
public final class Patterns {
    private static final int WIDEST = 19;

    private Patterns() {}

    public static Part compile(String pattern) {
        ArrayDeque<List<Part>> open = new ArrayDeque<>();
        open.push(new ArrayList<>());
        for (int at = 0; at < pattern.length();) {
            char c = pattern.charAt(at);
            int end = at + 1;
            if (isLetter(c)) {
                end = runEnd(pattern, at);
                open.peek().add(letter(c, end - at));
            } else if (c == '\'') {
                end = quoteEnd(pattern, at);
                if (end < 0) {
                    throw new IllegalArgumentException("Pattern ends with an incomplete string literal: " + pattern);
                }
                open.peek().add(new Parts.Literal(unquote(pattern, at, end)));
            } else if (c == '[') {
                open.push(new ArrayList<>());
            } else if (c == ']') {
                if (open.size() == 1) {
                    throw new IllegalArgumentException("Pattern invalid as it contains ] without previous [");
                }
                closeSection(open);
            } else if ("{}#".indexOf(c) >= 0) {
                throw new IllegalArgumentException("Pattern includes reserved character: '" + c + "'");
            } else {
                open.peek().add(new Parts.Literal(String.valueOf(c)));
            }
            at = end;
        }
        while (open.size() > 1) {
            closeSection(open);
        }
        return new Parts.Sequence(List.copyOf(open.pop()), false);
    }

    public static void closeSection(ArrayDeque<List<Part>> open) {
        Part section = new Parts.Sequence(List.copyOf(open.pop()), true);
        open.peek().add(section);
    }

    /** The pattern of the styles, which are numbered from the longest. Either may be negative, for none. */
    public static String localized(int date, int time, Locale locale) {
        Names.checkEnglish(locale);
        if (!locale.getCountry().equals("US") && !locale.equals(Locale.ENGLISH)) {
            throw Refusals.of("the date patterns of the locale " + locale);
        }
        String day = date < 0 ? "" : List.of("EEEE, MMMM d, y", "MMMM d, y", "MMM d, y", "M/d/yy").get(date);
        String hour = time < 0 ? "" : List.of("h:mm:ss a zzzz", "h:mm:ss a z", "h:mm:ss a", "h:mm a").get(time);
        return day + (date < 0 || time < 0 ? "" : Math.max(date, time) < 2 ? " 'at' " : ", ") + hour;
    }

    public static boolean isLetter(char c) {
        return c < 0x80 && Character.isLetter(c);
    }

    public static int runEnd(String pattern, int start) {
        int end = start;
        while (end < pattern.length() && pattern.charAt(end) == pattern.charAt(start)) {
            end++;
        }
        return end;
    }

    /** Just past the closing quote, or -1. Two quotes stand for one. */
    public static int quoteEnd(String pattern, int start) {
        int close = pattern.indexOf('\'', start + 1);
        while (close >= 0 && pattern.startsWith("''", close)) {
            close = pattern.indexOf('\'', close + 2);
        }
        return close < 0 ? -1 : close + 1;
    }

    public static String unquote(String pattern, int start, int end) {
        return end == start + 2 ? "'" : pattern.substring(start + 1, end - 1).replace("''", "'");
    }

    public static Part offset(char letter, int count) {
        String pattern = List.of("+HHmm", "+HHMM", "+HH:MM", "+HHMMss", "+HH:MM:ss").get(count - 1);
        return new Parts.Offset(pattern,
                letter == 'X'            ? "Z"
                        : count == 1     ? "+00"
                        : count % 2 == 0 ? "+0000"
                                         : "+00:00");
    }

    private static Part letter(char letter, int count) {
        int most = "aF".indexOf(letter) >= 0       ? 1
                : "dHhKkmsVw".indexOf(letter) >= 0 ? 2
                : letter == 'D'                      ? 3
                : letter == 'S'                      ? 9
                : "uyYnNA".indexOf(letter) >= 0    ? WIDEST
                                                     : 5;
        if (count > most) {
            throw new IllegalArgumentException("Too many pattern letters: " + letter);
        }
        return switch (letter) {
            case 'G' -> name(ERA, count);
            case 'u' -> year(YEAR, count);
            case 'y' -> year(YEAR_OF_ERA, count);
            case 'M', 'L' -> numberOrName(MONTH_OF_YEAR, count);
            case 'Q', 'q' -> numberOrName(IsoFields.QUARTER_OF_YEAR, count);
            case 'D' -> new Parts.Digits(DAY_OF_YEAR, count, 3, SignStyle.NOT_NEGATIVE);
            case 'd' -> number(DAY_OF_MONTH, count);
            case 'E' -> name(DAY_OF_WEEK, count);
            case 'a' -> name(AMPM_OF_DAY, count);
            case 'H' -> number(HOUR_OF_DAY, count);
            case 'k' -> number(CLOCK_HOUR_OF_DAY, count);
            case 'K' -> number(HOUR_OF_AMPM, count);
            case 'h' -> number(CLOCK_HOUR_OF_AMPM, count);
            case 'm' -> number(MINUTE_OF_HOUR, count);
            case 's' -> number(SECOND_OF_MINUTE, count);
            case 'S' -> new Parts.Fraction(count, count, false);
            case 'n', 'N', 'A' ->
                new Parts.Digits(letter == 'n'  ? NANO_OF_SECOND
                                : letter == 'N' ? NANO_OF_DAY
                                                : MILLI_OF_DAY,
                        count, WIDEST, SignStyle.NOT_NEGATIVE);
            case 'Y' -> new WeekPart(weeks -> year(weeks.weekBasedYear(), count));
            case 'w' -> new WeekPart(weeks -> number(weeks.weekOfWeekBasedYear(), count));
            case 'W' -> new WeekPart(weeks -> number(weeks.weekOfMonth(), count));
            case 'e', 'c' ->
                count > 2 ? name(DAY_OF_WEEK, count) : new WeekPart(weeks -> number(weeks.dayOfWeek(), count));
            case 'V' -> new Parts.Zone(Parts.ZoneForm.ID);
            case 'X', 'x' -> offset(letter, count);
            case 'O' -> fromGreenwich(count == 4);
            case 'Z' -> count == 4 ? fromGreenwich(true) : count == 5 ? offset('X', 5) : offset('x', 2);
            case 'z' -> {
                if (count > 3) {
                    throw Refusals.of("the long names of time zones");
                }
                yield new Parts.Zone(Parts.ZoneForm.ABBREVIATION);
            }
            case 'B', 'F', 'g', 'p', 'v' -> throw Refusals.of("the pattern letter '" + letter + "'");
            default -> throw new IllegalArgumentException("Unknown pattern letter: " + letter);
        };
    }

    private static Part fromGreenwich(boolean full) {
        return new Parts.Sequence(
                List.of(new Parts.Literal("GMT"), new Parts.Offset(full ? "+HH:MM:ss" : "+H:mm:ss", "")), false);
    }

    private static Part year(TemporalField field, int count) {
        return count == 2
                ? new Parts.Reduced(field, 2, 2000)
                : new Parts.Digits(field, count, WIDEST, count < 4 ? SignStyle.NORMAL : SignStyle.EXCEEDS_PAD);
    }

    private static Part number(TemporalField field, int count) {
        return count == 1 ? new Parts.Digits(field, 1, WIDEST, SignStyle.NORMAL)
                          : new Parts.Digits(field, count, count, SignStyle.NOT_NEGATIVE);
    }

    private static Part name(TemporalField field, int count) {
        return new Parts.Name(field, count < 4 ? TextStyle.SHORT : count == 4 ? TextStyle.FULL : TextStyle.NARROW);
    }

    private static Part numberOrName(TemporalField field, int count) {
        return count < 3 ? number(field, count) : name(field, count);
    }

    private record WeekPart(Function<WeekFields, Part> part) implements Part {
        @Override
        public void print(TemporalAccessor time, Locale locale, StringBuilder out) {
            part.apply(WeekFields.of(locale)).print(time, locale, out);
        }

        @Override
        public boolean parse(Cursor cursor) {
            throw Refusals.of("parsing by weeks");
        }
    }
}
