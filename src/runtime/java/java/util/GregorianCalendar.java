package java.util;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.TemporalAdjusters;
import jtvm.lang.Refusals;
import jtvm.time.Gregorian;

/**
 * The Gregorian calendar. Dates before its introduction in October 1582, which the JDK counts as Julian, are refused.
 */
public class GregorianCalendar extends Calendar {
    public static final int BC = 0;
    public static final int AD = 1;

    private static final long DAY = 86_400_000;
    private static final long FIRST_DAY = Gregorian.epochDay(1582, 10, 15);

    // By field.
    private static final int[] LEAST = {0, 1, 0, 1, 0, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, -46_800_000, 0};
    private static final int[] MOST = {
        1, 292_278_994, 11, 53, 6, 31, 366, 7, 6, 1, 11, 23, 59, 59, 999, 50_400_000, 7_200_000};

    private static final String NAMES =
            "ERA YEAR MONTH WEEK_OF_YEAR WEEK_OF_MONTH DAY_OF_MONTH DAY_OF_YEAR DAY_OF_WEEK DAY_OF_WEEK_IN_MONTH"
            + " AM_PM HOUR HOUR_OF_DAY MINUTE SECOND MILLISECOND ZONE_OFFSET DST_OFFSET";

    public GregorianCalendar() {
        this(TimeZone.getDefault());
    }

    public GregorianCalendar(TimeZone zone) {
        this(zone, Locale.getDefault());
    }

    public GregorianCalendar(Locale locale) {
        this(TimeZone.getDefault(), locale);
    }

    public GregorianCalendar(TimeZone zone, Locale locale) {
        super(zone, locale);
        setTimeInMillis(System.currentTimeMillis());
    }

    public GregorianCalendar(int year, int month, int day) {
        this(year, month, day, 0, 0);
    }

    public GregorianCalendar(int year, int month, int day, int hour, int minute) {
        this(year, month, day, hour, minute, 0);
    }

    public GregorianCalendar(int year, int month, int day, int hour, int minute, int second) {
        set(year, month, day, hour, minute, second);
    }

    public static GregorianCalendar from(ZonedDateTime time) {
        GregorianCalendar calendar = new GregorianCalendar(1970, 0, 1);
        calendar.setTimeZone(TimeZone.getTimeZone(time.getZone()));
        calendar.setFirstDayOfWeek(MONDAY);
        calendar.setMinimalDaysInFirstWeek(4);
        calendar.setTimeInMillis(time.toInstant().toEpochMilli());
        return calendar;
    }

    public ZonedDateTime toZonedDateTime() {
        return toInstant().atZone(getTimeZone().toZoneId());
    }

    public boolean isLeapYear(int year) {
        return year < 1582 ? year % 4 == 0 : Gregorian.isLeap(year);
    }

    @Override
    public int getWeekYear() {
        return weeks().year(local().toLocalDate());
    }

    @Override
    public int getMinimum(int field) {
        return LEAST[field];
    }

    @Override
    public int getMaximum(int field) {
        return MOST[field];
    }

    @Override
    public int getActualMinimum(int field) {
        LocalDate first = ((GregorianCalendar) clone()).local().toLocalDate().withDayOfMonth(1);
        return field == WEEK_OF_MONTH ? weeks().weekSince(first, first) : LEAST[field];
    }

    @Override
    public int getActualMaximum(int field) {
        LocalDate date = ((GregorianCalendar) clone()).local().toLocalDate();
        LocalDate first = date.withDayOfMonth(1);
        return switch (field) {
            case DAY_OF_MONTH -> date.lengthOfMonth();
            case DAY_OF_YEAR -> date.lengthOfYear();
            case WEEK_OF_MONTH -> weeks().weekSince(first, date.withDayOfMonth(date.lengthOfMonth()));
            case WEEK_OF_YEAR -> weeks().weekOfYear(weeks().firstWeek(date.withDayOfYear(1).plusYears(1)).minusDays(1));
            case DAY_OF_WEEK_IN_MONTH ->
                (date.getDayOfMonth() + 6) / 7 + (date.lengthOfMonth() - date.getDayOfMonth()) / 7;
            default -> MOST[field];
        };
    }

    @Override
    public void add(int field, int amount) {
        if (amount == 0) {
            return;
        }
        switch (field) {
            case YEAR -> moveTo(local().plusYears(amount));
            case MONTH -> moveTo(local().plusMonths(amount));
            case WEEK_OF_YEAR, WEEK_OF_MONTH, DAY_OF_WEEK_IN_MONTH -> addToClock(7 * DAY * amount);
            case DAY_OF_MONTH, DAY_OF_YEAR, DAY_OF_WEEK -> addToClock(DAY * amount);
            case AM_PM -> addToClock(DAY / 2 * amount);
            case HOUR, HOUR_OF_DAY -> setTimeInMillis(getTimeInMillis() + 3_600_000L * amount);
            case MINUTE -> setTimeInMillis(getTimeInMillis() + 60_000L * amount);
            case SECOND -> setTimeInMillis(getTimeInMillis() + 1000L * amount);
            case MILLISECOND -> setTimeInMillis(getTimeInMillis() + amount);
            case ERA -> set(ERA, Math.max(BC, Math.min(AD, get(ERA) + amount)));
            default -> throw new IllegalArgumentException();
        }
    }

    @Override
    public void roll(int field, boolean up) {
        roll(field, up ? 1 : -1);
    }

    @Override
    public void roll(int field, int amount) {
        if (field == WEEK_OF_YEAR || field == WEEK_OF_MONTH) {
            throw Refusals.of("rolling a Calendar by weeks");
        }
        int least = getActualMinimum(field);
        int rolled = least + Math.floorMod((long) get(field) - least + amount, getActualMaximum(field) - least + 1);
        if (field == YEAR || field == MONTH) {
            add(field, rolled - get(field));
        } else {
            set(field, rolled);
        }
    }

    @Override
    protected void computeFields() {
        int offset = getTimeZone().getOffset(time);
        LocalDate date = checked(LocalDate.ofEpochDay(Math.floorDiv(time + offset, DAY)));
        int millis = (int) Math.floorMod(time + offset, DAY);
        int hour = millis / 3_600_000;
        fields[ERA] = AD;
        fields[YEAR] = date.getYear();
        fields[MONTH] = date.getMonthValue() - 1;
        fields[WEEK_OF_YEAR] = weeks().weekOfYear(date);
        fields[WEEK_OF_MONTH] = weeks().weekSince(date.withDayOfMonth(1), date);
        fields[DAY_OF_MONTH] = date.getDayOfMonth();
        fields[DAY_OF_YEAR] = date.getDayOfYear();
        fields[DAY_OF_WEEK] = date.getDayOfWeek().getValue() % 7 + 1;
        fields[DAY_OF_WEEK_IN_MONTH] = (date.getDayOfMonth() + 6) / 7;
        fields[AM_PM] = hour / 12;
        fields[HOUR] = hour % 12;
        fields[HOUR_OF_DAY] = hour;
        fields[MINUTE] = millis / 60_000 % 60;
        fields[SECOND] = millis / 1000 % 60;
        fields[MILLISECOND] = millis % 1000;
        fields[DST_OFFSET] = getTimeZone().inDaylightTime(new Date(time)) ? offset - getTimeZone().getRawOffset() : 0;
        fields[ZONE_OFFSET] = offset - fields[DST_OFFSET];
    }

    @Override
    protected void computeTime() {
        for (int field = 0; field < FIELD_COUNT; field++) {
            checkStrictly(field,
                    fields[field] >= LEAST[field] && fields[field] <= MOST[field] || field == DAY_OF_WEEK_IN_MONTH);
        }
        long hour = ages[HOUR_OF_DAY] >= Math.max(ages[HOUR], ages[AM_PM]) ? fields[HOUR_OF_DAY]
                                                                           : 12L * fields[AM_PM] + fields[HOUR];
        long clock = DAY * checked(resolveDate()).toEpochDay()
                + ((hour * 60 + fields[MINUTE]) * 60 + fields[SECOND]) * 1000 + fields[MILLISECOND];
        time = ages[ZONE_OFFSET] > 1 ? clock - fields[ZONE_OFFSET] - fields[DST_OFFSET] : fromClock(clock);
        if (!isLenient()) {
            int[] given = fields.clone();
            computeFields();
            int[] normal = fields;
            fields = given;
            for (int field = 0; field < DAY_OF_WEEK_IN_MONTH; field++) {
                checkStrictly(field, given[field] == normal[field]);
            }
        }
    }

    private void checkStrictly(int field, boolean isValid) {
        if (!isValid && !isLenient() && ages[field] > 1) {
            throw new IllegalArgumentException(NAMES.split(" ")[field]);
        }
    }

    /** Of the five ways to name a day, the one whose fields were set last counts. */
    private LocalDate resolveDate() {
        int year = isSet[YEAR] ? fields[YEAR] : 1970;
        LocalDate newYear = LocalDate.of(isSet[ERA] && fields[ERA] == BC ? 1 - year : year, 1, 1);
        LocalDate first = newYear.plusMonths(fields[MONTH]);
        int chosen = DAY_OF_MONTH;
        for (int field : new int[] {WEEK_OF_MONTH, DAY_OF_WEEK_IN_MONTH, DAY_OF_YEAR, WEEK_OF_YEAR}) {
            if (ages[field] > ages[chosen]) {
                chosen = field;
            }
        }
        boolean namesDay = chosen == DAY_OF_MONTH || chosen == DAY_OF_YEAR;
        if (namesDay && ages[DAY_OF_WEEK] > ages[chosen]) {
            int week = ages[WEEK_OF_YEAR] > ages[WEEK_OF_MONTH] ? WEEK_OF_YEAR : WEEK_OF_MONTH;
            chosen = isSet[week] ? week : isSet[chosen] ? chosen : DAY_OF_WEEK_IN_MONTH;
        }
        DayOfWeek day = isSet[DAY_OF_WEEK] ? DayOfWeek.SATURDAY.plus(fields[DAY_OF_WEEK]) : weeks().first();
        int count = isSet[chosen] ? fields[chosen] : 1;
        return switch (chosen) {
            case DAY_OF_MONTH -> first.plusDays(count - 1L);
            case DAY_OF_YEAR -> newYear.plusDays(count - 1L);
            case DAY_OF_WEEK_IN_MONTH -> first.with(TemporalAdjusters.dayOfWeekInMonth(count, day));
            default ->
                weeks().firstWeek(chosen == WEEK_OF_YEAR ? newYear : first)
                        .plusWeeks(count - 1L)
                        .with(TemporalAdjusters.nextOrSame(day));
        };
    }

    /**
     * A reading of the clock that occurs twice means the later time, and one that is skipped has the offset from
     * before.
     */
    private long fromClock(long clock) {
        int after = getTimeZone().getOffset(clock + DAY);
        return clock - (getTimeZone().getOffset(clock - after) == after ? after : getTimeZone().getOffset(clock - DAY));
    }

    private LocalDateTime local() {
        long millis = getTimeInMillis();
        return LocalDateTime.ofInstant(Instant.ofEpochMilli(millis + getTimeZone().getOffset(millis)), ZoneOffset.UTC);
    }

    private void moveTo(LocalDateTime local) {
        setTimeInMillis(fromClock(local.toInstant(ZoneOffset.UTC).toEpochMilli()));
    }

    /** Keeps the time of day across a change of offset, where there is such a time. */
    private void addToClock(long millis) {
        int offset = getTimeZone().getOffset(getTimeInMillis());
        long moved = time + millis;
        setTimeInMillis(moved + offset - getTimeZone().getOffset(moved));
    }

    private static LocalDate checked(LocalDate date) {
        if (date.toEpochDay() < FIRST_DAY) {
            throw Refusals.of("the Julian calendar, for the date " + date);
        }
        return date;
    }
}
