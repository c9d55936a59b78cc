package jtvm.time;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.Locale;
import jtvm.lang.Refusals;

/** A numbering of weeks: the first of a month or year is the first that has at least the minimal days in it. */
public record Weeks(DayOfWeek first, int minimalDays) {
    public static final Weeks ISO = new Weeks(DayOfWeek.MONDAY, 4);

    public static Weeks of(Locale locale) {
        return switch (locale.getCountry()) {
            case "", "US", "CA", "JP", "KR", "TW", "CN", "IN", "BR", "MX" -> new Weeks(DayOfWeek.SUNDAY, 1);
            case "GB", "DE", "FR", "IT", "ES", "NL", "AT", "CH", "BE", "SE", "NO", "DK", "FI", "PL", "IE" -> ISO;
            default -> throw Refusals.of("the weeks of the locale " + locale);
        };
    }

    public int daysIntoWeek(LocalDate date) {
        return Math.floorMod(date.getDayOfWeek().ordinal() - first.ordinal(), 7);
    }

    /** The first day of week 1 of the month or year that begins on this day. */
    public LocalDate firstWeek(LocalDate start) {
        LocalDate decisive = start.plusDays(minimalDays - 1);
        return decisive.minusDays(daysIntoWeek(decisive));
    }

    /** It is 0 before week 1. */
    public int weekSince(LocalDate start, LocalDate date) {
        return (int) Math.floorDiv(date.toEpochDay() - firstWeek(start).toEpochDay(), 7) + 1;
    }

    /** The year that the date's week belongs to. */
    public int year(LocalDate date) {
        return date.plusDays(7 - minimalDays - daysIntoWeek(date)).getYear();
    }

    public int weekOfYear(LocalDate date) {
        return weekSince(LocalDate.of(year(date), 1, 1), date);
    }
}
