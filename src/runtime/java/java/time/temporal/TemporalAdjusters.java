package java.time.temporal;

import static java.time.temporal.ChronoField.DAY_OF_MONTH;
import static java.time.temporal.ChronoField.DAY_OF_WEEK;
import static java.time.temporal.ChronoField.DAY_OF_YEAR;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.function.UnaryOperator;

/** The common ways to move a date. */
public final class TemporalAdjusters {
    private TemporalAdjusters() {}

    public static TemporalAdjuster ofDateAdjuster(UnaryOperator<LocalDate> change) {
        return time -> time.with(change.apply(LocalDate.from(time)));
    }

    public static TemporalAdjuster firstDayOfMonth() {
        return time -> time.with(DAY_OF_MONTH, 1);
    }

    public static TemporalAdjuster lastDayOfMonth() {
        return time -> time.with(DAY_OF_MONTH, time.range(DAY_OF_MONTH).getMaximum());
    }

    public static TemporalAdjuster firstDayOfNextMonth() {
        return time -> time.with(DAY_OF_MONTH, 1).plus(1, ChronoUnit.MONTHS);
    }

    public static TemporalAdjuster firstDayOfYear() {
        return time -> time.with(DAY_OF_YEAR, 1);
    }

    public static TemporalAdjuster lastDayOfYear() {
        return time -> time.with(DAY_OF_YEAR, time.range(DAY_OF_YEAR).getMaximum());
    }

    public static TemporalAdjuster firstDayOfNextYear() {
        return time -> time.with(DAY_OF_YEAR, 1).plus(1, ChronoUnit.YEARS);
    }

    public static TemporalAdjuster firstInMonth(DayOfWeek day) {
        return dayOfWeekInMonth(1, day);
    }

    public static TemporalAdjuster lastInMonth(DayOfWeek day) {
        return dayOfWeekInMonth(-1, day);
    }

    public static TemporalAdjuster dayOfWeekInMonth(int ordinal, DayOfWeek day) {
        return ofDateAdjuster(date
                -> ordinal < 0 ? date.with(lastDayOfMonth()).with(previousOrSame(day)).plusWeeks(ordinal + 1L)
                               : date.withDayOfMonth(1).with(nextOrSame(day)).plusWeeks(ordinal - 1L));
    }

    public static TemporalAdjuster next(DayOfWeek day) {
        return nearest(day, 1, 1);
    }

    public static TemporalAdjuster nextOrSame(DayOfWeek day) {
        return nearest(day, 1, 0);
    }

    public static TemporalAdjuster previous(DayOfWeek day) {
        return nearest(day, -1, 1);
    }

    public static TemporalAdjuster previousOrSame(DayOfWeek day) {
        return nearest(day, -1, 0);
    }

    private static TemporalAdjuster nearest(DayOfWeek day, int direction, int least) {
        int wanted = day.getValue();
        return time -> {
            int distance = Math.floorMod(direction * (wanted - time.get(DAY_OF_WEEK)) - least, 7) + least;
            return time.plus(direction * distance, ChronoUnit.DAYS);
        };
    }
}
