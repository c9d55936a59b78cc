package jtvm.time;

/** Dates and times as {@code toString} gives them. */
public final class IsoText {
    private static final int DAY = 86_400;

    private IsoText() {}

    public static String date(long year, int month, int day) {
        return (year > 9999 ? "+" : "") + padded(year, 4) + "-" + padded(month, 2) + "-" + padded(day, 2);
    }

    public static String time(int second, int nano, boolean needsSeconds) {
        String minutes = padded(second / 3600, 2) + ":" + padded(second / 60 % 60, 2);
        return needsSeconds || second % 60 != 0 || nano != 0 ? minutes + ":" + padded(second % 60, 2) + fraction(nano)
                                                             : minutes;
    }

    public static String instant(long second, int nano) {
        Gregorian date = Gregorian.of(Math.floorDiv(second, DAY));
        return date(date.year(), date.month(), date.day()) + "T" + time(Math.floorMod(second, DAY), nano, true) + "Z";
    }

    /** Nothing, or a point and three, six or nine digits. */
    public static String fraction(int nano) {
        return nano == 0 ? ""
                         : "."
                        + padded(nano, 9).substring(0,
                                nano % 1_000_000 == 0      ? 3
                                        : nano % 1000 == 0 ? 6
                                                           : 9);
    }

    /** As in +01:30, with seconds if there are any. */
    public static String offset(int seconds) {
        return (seconds < 0 ? "-" : "+") + time(Math.abs(seconds), 0, false);
    }

    /** The sign does not count towards the width. */
    public static String padded(long value, int width) {
        String digits = Long.toString(value).replace("-", "");
        return (value < 0 ? "-" : "") + "0".repeat(Math.max(0, width - digits.length())) + digits;
    }
}
