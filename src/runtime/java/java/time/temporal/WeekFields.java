package java.time.temporal;

import java.io.Serializable;
import java.time.DayOfWeek;
import java.util.Locale;
import jtvm.time.DateField;
import jtvm.time.Weeks;
import jtvm.util.Checks;

/** The fields that depend on when a week begins. */
public final class WeekFields implements Serializable {
    public static final WeekFields ISO = of(DayOfWeek.MONDAY, 4);
    public static final WeekFields SUNDAY_START = of(DayOfWeek.SUNDAY, 1);

    private final Weeks weeks;

    private WeekFields(Weeks weeks) {
        this.weeks = weeks;
    }

    public static WeekFields of(Locale locale) {
        return new WeekFields(Weeks.of(locale));
    }

    public static WeekFields of(DayOfWeek first, int minimalDays) {
        Checks.argument(minimalDays >= 1 && minimalDays <= 7);
        return new WeekFields(new Weeks(first, minimalDays));
    }

    public DayOfWeek getFirstDayOfWeek() {
        return weeks.first();
    }

    public int getMinimalDaysInFirstWeek() {
        return weeks.minimalDays();
    }

    public TemporalField dayOfWeek() {
        return new DateField("DayOfWeek[" + this + "]", ChronoUnit.DAYS, 1, ValueRange.of(1, 7),
                date -> weeks.daysIntoWeek(date) + 1);
    }

    public TemporalField weekOfMonth() {
        return new DateField("WeekOfMonth[" + this + "]", ChronoUnit.WEEKS, 1, ValueRange.of(0, 4, 6),
                date -> weeks.weekSince(date.withDayOfMonth(1), date));
    }

    public TemporalField weekOfYear() {
        return new DateField("WeekOfYear[" + this + "]", ChronoUnit.WEEKS, 1, ValueRange.of(0, 52, 54),
                date -> weeks.weekSince(date.withDayOfYear(1), date));
    }

    public TemporalField weekOfWeekBasedYear() {
        return new DateField(
                "WeekOfWeekBasedYear[" + this + "]", ChronoUnit.WEEKS, 1, ValueRange.of(1, 52, 53), weeks::weekOfYear);
    }

    public TemporalField weekBasedYear() {
        return new DateField("WeekBasedYear[" + this + "]", null, 0, ChronoField.YEAR.range(), weeks::year);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof WeekFields that && weeks.equals(that.weeks);
    }

    @Override
    public int hashCode() {
        return 7 * weeks.first().ordinal() + weeks.minimalDays();
    }

    @Override
    public String toString() {
        return "WeekFields[" + weeks.first() + "," + weeks.minimalDays() + "]";
    }
}
