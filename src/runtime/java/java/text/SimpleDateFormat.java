package java.text;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.format.TextStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.WeekFields;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jtvm.lang.Refusals;
import jtvm.time.IsoText;
import jtvm.time.Names;
import jtvm.time.Patterns;

/** Prints and parses dates by a pattern of letters. */
public class SimpleDateFormat extends DateFormat {
    private static final String LETTERS = "GyYMLwWDdFEuaHkKhmsSzZX";

    /** The field of the calendar for each letter. */
    private static final int[] FIELDS = {
        Calendar.ERA,
        Calendar.YEAR,
        Calendar.YEAR,
        Calendar.MONTH,
        Calendar.MONTH,
        Calendar.WEEK_OF_YEAR,
        Calendar.WEEK_OF_MONTH,
        Calendar.DAY_OF_YEAR,
        Calendar.DAY_OF_MONTH,
        Calendar.DAY_OF_WEEK_IN_MONTH,
        Calendar.DAY_OF_WEEK,
        Calendar.DAY_OF_WEEK,
        Calendar.AM_PM,
        Calendar.HOUR_OF_DAY,
        Calendar.HOUR_OF_DAY,
        Calendar.HOUR,
        Calendar.HOUR,
        Calendar.MINUTE,
        Calendar.SECOND,
        Calendar.MILLISECOND,
        Calendar.ZONE_OFFSET,
        Calendar.ZONE_OFFSET,
        Calendar.ZONE_OFFSET,
    };

    private final Locale locale;
    private String pattern;
    private List<Run> runs;

    /**
     * The date in hand. The JDK keeps it in the calendar, so threads that share a format race. Here they race on this
     * one field, and work in copies of the calendar, which keeps a search small.
     */
    private Date current;

    /** A letter that is repeated, or else a literal text. */
    private record Run(char letter, int count, String literal) {
        int field() {
            return FIELDS[LETTERS.indexOf(letter)];
        }

        boolean isZone() {
            return field() == Calendar.ZONE_OFFSET;
        }

        boolean isName() {
            return "GEa".indexOf(letter) >= 0 || field() == Calendar.MONTH && count > 2;
        }

        boolean isNumber() {
            return literal == null && !isZone() && !isName();
        }
    }

    public SimpleDateFormat() {
        this("M/d/yy, h:mm a");
    }

    public SimpleDateFormat(String pattern) {
        this(pattern, Locale.getDefault());
    }

    public SimpleDateFormat(String pattern, Locale locale) {
        this.pattern = pattern;
        this.locale = locale;
        runs = split(pattern);
        calendar = new GregorianCalendar(1970, Calendar.JANUARY, 1);
        if (runs.stream().anyMatch(run -> "YwW".indexOf(run.letter()) >= 0)) {
            WeekFields weeks = WeekFields.of(locale);
            calendar.setFirstDayOfWeek(weeks.getFirstDayOfWeek().getValue() % 7 + 1);
            calendar.setMinimalDaysInFirstWeek(weeks.getMinimalDaysInFirstWeek());
        }
    }

    public String toPattern() {
        return pattern;
    }

    public void applyPattern(String pattern) {
        runs = split(pattern);
        this.pattern = pattern;
    }

    @Override
    public StringBuffer format(Date date, StringBuffer out, FieldPosition field) {
        current = date;
        Calendar work = (Calendar) calendar.clone();
        work.setTime(current);
        StringBuilder text = new StringBuilder();
        for (Run run : runs) {
            text.append(run.literal() != null ? run.literal()
                            : run.isZone()    ? zoneText(work, run)
                            : run.isName()    ? name(run, work.get(run.field()), run.count() > 3)
                                              : numberText(work, run));
        }
        return out.append(text);
    }

    @Override
    public Date parse(String text, ParsePosition position) {
        Calendar work = (Calendar) calendar.clone();
        work.clear();
        int at = position.getIndex();
        for (int i = 0; i < runs.size(); i++) {
            Run run = runs.get(i);
            int end;
            if (run.literal() != null) {
                end = text.startsWith(run.literal(), at) ? at + run.literal().length() : -1;
            } else {
                while (text.startsWith(" ", at) || text.startsWith("\t", at)) {
                    at++;
                }
                boolean touchesNumber = i + 1 < runs.size() && runs.get(i + 1).isNumber();
                end = run.isZone()     ? parseZone(work, run, text, at)
                        : run.isName() ? parseName(work, run, text, at)
                                       : parseNumber(work, run, text, at, touchesNumber);
            }
            if (end < 0) {
                position.setErrorIndex(at);
                return null;
            }
            at = end;
        }
        try {
            current = work.getTime();
            position.setIndex(at);
            return current;
        } catch (IllegalArgumentException invalid) {
            position.setErrorIndex(at);
            return null;
        }
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof SimpleDateFormat that && pattern.equals(that.pattern) && locale.equals(that.locale)
                && getTimeZone().equals(that.getTimeZone());
    }

    @Override
    public int hashCode() {
        return pattern.hashCode();
    }

    private static List<Run> split(String pattern) {
        List<Run> runs = new ArrayList<>();
        for (int at = 0; at < pattern.length();) {
            char c = pattern.charAt(at);
            int end = c == '\'' ? Patterns.quoteEnd(pattern, at) : Patterns.runEnd(pattern, at);
            if (end < 0) {
                throw new IllegalArgumentException("Unterminated quote");
            }
            if (Patterns.isLetter(c) && LETTERS.indexOf(c) < 0) {
                throw new IllegalArgumentException("Illegal pattern character '" + c + "'");
            }
            if (c == 'X' && end - at > 3) {
                throw new IllegalArgumentException("invalid ISO 8601 format: length=" + (end - at));
            }
            runs.add(new Run(c, end - at,
                    Patterns.isLetter(c) ? null
                            : c == '\''  ? Patterns.unquote(pattern, at, end)
                                         : pattern.substring(at, end)));
            at = end;
        }
        return List.copyOf(runs);
    }

    private String numberText(Calendar work, Run run) {
        int value = run.letter() == 'Y' ? work.getWeekYear() : work.get(run.field());
        int shown = switch (run.letter()) {
            case 'y', 'Y' -> run.count() == 2 ? value % 100 : value;
            case 'M', 'L' -> value + 1;
            case 'u' -> (value + 5) % 7 + 1;
            case 'k' -> value == 0 ? 24 : value;
            case 'h' -> value == 0 ? 12 : value;
            default -> value;
        };
        return IsoText.padded(shown, run.count());
    }

    private String name(Run run, int value, boolean full) {
        TextStyle style = full ? TextStyle.FULL : TextStyle.SHORT;
        return switch (run.letter()) {
            case 'G' -> Names.of(ChronoField.ERA, value, TextStyle.SHORT, locale);
            case 'a' -> Names.of(ChronoField.AMPM_OF_DAY, value, style, locale);
            case 'E' -> DayOfWeek.SATURDAY.plus(value).getDisplayName(style, locale);
            default -> Month.of(value + 1).getDisplayName(style, locale);
        };
    }

    private String zoneText(Calendar work, Run run) {
        if (run.letter() == 'z' && run.count() > 3) {
            throw Refusals.of("the long names of time zones");
        }
        if (run.letter() == 'z') {
            return Names.abbreviation(getTimeZone().toZoneId(), work.toInstant());
        }
        int seconds = (work.get(Calendar.ZONE_OFFSET) + work.get(Calendar.DST_OFFSET)) / 1000;
        String text = IsoText.offset(seconds).substring(0, 6);
        if (run.letter() == 'Z') {
            return text.replace(":", "");
        }
        return seconds == 0        ? "Z"
                : run.count() == 1 ? text.substring(0, 3)
                : run.count() == 2 ? text.replace(":", "")
                                   : text;
    }

    // Each of these sets its field and returns the end of its text, or returns -1.

    private int parseNumber(Calendar work, Run run, String text, int start, boolean hasFixedWidth) {
        int digits = text.startsWith("-", start) ? start + 1 : start;
        int end = digits;
        int limit = Math.min(text.length(), hasFixedWidth ? start + run.count() : digits + 9);
        while (end < limit && Character.isDigit(text.charAt(end))) {
            end++;
        }
        if (end == digits) {
            return -1;
        }
        if (run.letter() == 'Y') {
            throw Refusals.of("parsing the year of a week");
        }
        int value = Integer.parseInt(text.substring(start, end));
        work.set(run.field(), switch (run.letter()) {
            case 'y' -> run.count() <= 2 && end - start == 2 ? nearYear(value) : value;
            case 'M', 'L' -> value - 1;
            case 'u' -> value % 7 + 1;
            case 'k' -> value == 24 ? 0 : value;
            case 'h' -> value == 12 ? 0 : value;
            default -> value;
        });
        return end;
    }

    /** From eighty years ago to twenty years ahead. */
    private static int nearYear(int lastDigits) {
        int earliest = LocalDate.now().getYear() - 80;
        return earliest + Math.floorMod(lastDigits - earliest, 100);
    }

    private int parseName(Calendar work, Run run, String text, int start) {
        for (boolean full : new boolean[] {true, false}) {
            for (int value = work.getMinimum(run.field()); value <= work.getMaximum(run.field()); value++) {
                String name = name(run, value, full);
                if (text.regionMatches(true, start, name, 0, name.length())) {
                    work.set(run.field(), value);
                    return start + name.length();
                }
            }
        }
        return -1;
    }

    private int parseZone(Calendar work, Run run, String text, int start) {
        String form = run.letter() == 'X' ? "Z|[-+]\\d\\d" + List.of("", "\\d\\d", ":\\d\\d").get(run.count() - 1)
                                          : "[-+]\\d{4}|GMT[-+]\\d\\d:\\d\\d|[A-Z]{3,5}";
        Matcher found = Pattern.compile(form).matcher(text.substring(start));
        if (!found.lookingAt()) {
            return -1;
        }
        String name = found.group();
        ZoneOffset offset = Character.isDigit(name.charAt(name.length() - 1)) ? ZoneOffset.of(name.replace("GMT", ""))
                                                                              : Names.offsetOf(name);
        if (offset == null) {
            throw Refusals.of("the time zone that the abbreviation " + name + " stands for");
        }
        work.set(Calendar.ZONE_OFFSET, 1000 * offset.getTotalSeconds());
        work.set(Calendar.DST_OFFSET, 0);
        return start + found.end();
    }
}
