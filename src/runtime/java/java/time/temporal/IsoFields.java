package java.time.temporal;

import jtvm.time.DateField;
import jtvm.time.Weeks;

/** Quarters, and the weeks of ISO 8601, each of which belongs to the year of its Thursday. */
public final class IsoFields {
    public static final TemporalField QUARTER_OF_YEAR = new DateField(
            "QuarterOfYear", ChronoUnit.MONTHS, 3, ValueRange.of(1, 4), date -> (date.getMonthValue() + 2) / 3);
    public static final TemporalField WEEK_OF_WEEK_BASED_YEAR = new DateField(
            "WeekOfWeekBasedYear", ChronoUnit.WEEKS, 1, ValueRange.of(1, 52, 53), date -> Weeks.ISO.weekOfYear(date));
    public static final TemporalField WEEK_BASED_YEAR =
            new DateField("WeekBasedYear", null, 0, ChronoField.YEAR.range(), date -> Weeks.ISO.year(date));

    private IsoFields() {}
}
