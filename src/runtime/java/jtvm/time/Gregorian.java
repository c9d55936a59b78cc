package jtvm.time;

/** A day of the Gregorian calendar, which is extended to all years, and its distance from 1 January 1970. */
public record Gregorian(long year, int month, int day) {
    private static final int DAYS_IN_400_YEARS = 146_097;

    public static Gregorian of(long epochDay) {
        // The estimate from the mean length of a year is at most one year too late or too early.
        long year = 1970 + Math.floorDiv(400 * epochDay, DAYS_IN_400_YEARS) + 1;
        while (epochDay(year, 1, 1) > epochDay) {
            year--;
        }
        int day = (int) (epochDay - epochDay(year, 1, 0));
        int month = 1;
        while (day > monthLength(year, month)) {
            day -= monthLength(year, month++);
        }
        return new Gregorian(year, month, day);
    }

    public static long epochDay(long year, int month, int day) {
        long days = 365 * (year - 1970) + leapYearsBefore(year) - leapYearsBefore(1970) + day - 1;
        for (int earlier = 1; earlier < month; earlier++) {
            days += monthLength(year, earlier);
        }
        return days;
    }

    public static boolean isLeap(long year) {
        return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    }

    public static int monthLength(long year, int month) {
        return switch (month) {
            case 2 -> isLeap(year) ? 29 : 28;
            case 4, 6, 9, 11 -> 30;
            default -> 31;
        };
    }

    private static long leapYearsBefore(long year) {
        return Math.floorDiv(year - 1, 4) - Math.floorDiv(year - 1, 100) + Math.floorDiv(year - 1, 400);
    }
}
