package jtvm.text;

import java.time.Instant;
import jtvm.lang.Vm;

/** An instant on the Gregorian calendar in UTC, and its text by a pattern of letters. */
public final class CivilTime {
    private static final int DAY = 86_400;
    private static final int DAYS_IN_400_YEARS = 146_097;
    private static final String[] MONTHS = {
        "January",
        "February",
        "March",
        "April",
        "May",
        "June",
        "July",
        "August",
        "September",
        "October",
        "November",
        "December"
    };

    /** From the weekday of 1 January 1970. */
    private static final String[] WEEKDAYS = {
        "Thursday", "Friday", "Saturday", "Sunday", "Monday", "Tuesday", "Wednesday"
    };

    /** For where the JDK would use the host's time zone. */
    public static Instant inDefaultZone(Instant instant) {
        Vm.assume("the time zone is UTC");
        return instant;
    }

    private final long epochDay;
    private final int second;
    private final int nano;
    private long year;
    private int month = 1;
    private int day;

    public CivilTime(Instant instant) {
        epochDay = Math.floorDiv(instant.getEpochSecond(), DAY);
        second = Math.floorMod(instant.getEpochSecond(), DAY);
        nano = instant.getNano();
        year = 1970 + 400 * Math.floorDiv(epochDay, DAYS_IN_400_YEARS);
        day = 1 + Math.floorMod(epochDay, DAYS_IN_400_YEARS);
        for (; day > yearLength(); year++) {
            day -= yearLength();
        }
        for (; day > monthLength(year, month); month++) {
            day -= monthLength(year, month);
        }
    }

    public long year() {
        return year;
    }

    public int month() {
        return month;
    }

    public int day() {
        return day;
    }

    public static int monthLength(long year, int month) {
        boolean leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        return month != 2 ? 30 + (month + month / 8) % 2 : leap ? 29 : 28;
    }

    /** The fraction of a second as java.time prints it: nothing, or a point and three, six or nine digits. */
    public static String fraction(int nano) {
        return nano == 0
                ? ""
                : "."
                        + padded(nano, 9)
                                .substring(0, nano % 1_000_000 == 0 ? 3 : nano % 1000 == 0 ? 6 : 9);
    }

    public String format(String pattern) {
        StringBuilder text = new StringBuilder();
        boolean quoted = false;
        for (int i = 0; i < pattern.length(); ) {
            char letter = pattern.charAt(i);
            int end = i + 1;
            if (letter == '\'') {
                quoted = !quoted;
            } else if (quoted || !Character.isLetter(letter)) {
                text.append(letter);
            } else {
                while (end < pattern.length() && pattern.charAt(end) == letter) {
                    end++;
                }
                text.append(field(letter, end - i));
            }
            i = end;
        }
        return text.toString();
    }

    private String field(char letter, int count) {
        int hour = second / 3600;
        switch (letter) {
            case 'y':
                return padded(count == 2 ? year % 100 : year, count);
            case 'M':
                return count < 3 ? padded(month, count) : name(MONTHS[month - 1], count);
            case 'd':
                return padded(day, count);
            case 'E':
                return name(WEEKDAYS[Math.floorMod(epochDay, 7)], count);
            case 'H':
                return padded(hour, count);
            case 'h':
                return padded((hour + 11) % 12 + 1, count);
            case 'a':
                return hour < 12 ? "AM" : "PM";
            case 'm':
                return padded(second / 60 % 60, count);
            case 's':
                return padded(second % 60, count);
            case 'S':
                return count <= 3
                        ? padded(nano / 1_000_000, 3).substring(0, count)
                        : padded(nano, 9).substring(0, Math.min(count, 9));
            case 'z':
                return "UTC";
            default:
                throw new IllegalArgumentException(
                        "jtvm's library lacks the pattern letter '" + letter + "'");
        }
    }

    private int yearLength() {
        return 365 - 28 + monthLength(year, 2);
    }

    private static String name(String full, int count) {
        return count < 4 ? full.substring(0, 3) : full;
    }

    private static String padded(long value, int width) {
        String digits = Long.toString(value);
        return "0".repeat(Math.max(0, width - digits.length())) + digits;
    }
}
