package java.util;

import java.io.Serializable;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.Month;
import java.time.format.TextStyle;
import java.time.temporal.ChronoField;
import jtvm.lang.Vm;
import jtvm.time.Names;
import jtvm.time.Weeks;

/** A point in time and its fields, each of which is computed from the other when it is needed. */
public abstract class Calendar implements Serializable, Cloneable, Comparable<Calendar> {
    public static final int ERA = 0;
    public static final int YEAR = 1;
    public static final int MONTH = 2;
    public static final int WEEK_OF_YEAR = 3;
    public static final int WEEK_OF_MONTH = 4;
    public static final int DATE = 5;
    public static final int DAY_OF_YEAR = 6;
    public static final int DAY_OF_WEEK = 7;
    public static final int DAY_OF_WEEK_IN_MONTH = 8;
    public static final int AM_PM = 9;
    public static final int HOUR = 10;
    public static final int HOUR_OF_DAY = 11;
    public static final int MINUTE = 12;
    public static final int SECOND = 13;
    public static final int MILLISECOND = 14;
    public static final int ZONE_OFFSET = 15;
    public static final int DST_OFFSET = 16;
    public static final int FIELD_COUNT = 17;
    public static final int DAY_OF_MONTH = DATE;

    public static final int SUNDAY = 1;
    public static final int MONDAY = 2;
    public static final int TUESDAY = 3;
    public static final int WEDNESDAY = 4;
    public static final int THURSDAY = 5;
    public static final int FRIDAY = 6;
    public static final int SATURDAY = 7;

    public static final int JANUARY = 0;
    public static final int FEBRUARY = 1;
    public static final int MARCH = 2;
    public static final int APRIL = 3;
    public static final int MAY = 4;
    public static final int JUNE = 5;
    public static final int JULY = 6;
    public static final int AUGUST = 7;
    public static final int SEPTEMBER = 8;
    public static final int OCTOBER = 9;
    public static final int NOVEMBER = 10;
    public static final int DECEMBER = 11;
    public static final int UNDECIMBER = 12;

    public static final int AM = 0;
    public static final int PM = 1;

    public static final int SHORT = 1;
    public static final int LONG = 2;
    public static final int SHORT_FORMAT = 1;
    public static final int LONG_FORMAT = 2;

    protected int[] fields = new int[FIELD_COUNT];
    protected boolean[] isSet = new boolean[FIELD_COUNT];
    protected long time;
    protected boolean isTimeSet;
    protected boolean areFieldsSet;

    /** For each field: 0 if it has no value, 1 if it was computed, and more the later it was set. */
    int[] ages = new int[FIELD_COUNT];

    private int latestAge = 1;
    private TimeZone zone;
    private boolean lenient = true;
    private Weeks weeks;

    protected Calendar() {
        this(TimeZone.getDefault(), Locale.getDefault());
    }

    protected Calendar(TimeZone zone, Locale locale) {
        this.zone = zone;
        weeks = Weeks.of(locale);
    }

    public static Calendar getInstance() {
        return new GregorianCalendar();
    }

    public static Calendar getInstance(TimeZone zone) {
        return new GregorianCalendar(zone);
    }

    public static Calendar getInstance(Locale locale) {
        return new GregorianCalendar(locale);
    }

    public static Calendar getInstance(TimeZone zone, Locale locale) {
        return new GregorianCalendar(zone, locale);
    }

    public final Date getTime() {
        return new Date(getTimeInMillis());
    }

    public final void setTime(Date date) {
        setTimeInMillis(date.getTime());
    }

    public final Instant toInstant() {
        return Instant.ofEpochMilli(getTimeInMillis());
    }

    public long getTimeInMillis() {
        if (!isTimeSet) {
            computeTime();
            isTimeSet = true;
            areFieldsSet = false;
        }
        return time;
    }

    public void setTimeInMillis(long millis) {
        time = millis;
        isTimeSet = true;
        areFieldsSet = false;
        complete();
    }

    public int get(int field) {
        complete();
        return fields[field];
    }

    public void set(int field, int value) {
        if (isTimeSet) {
            complete();
        }
        fields[field] = value;
        isSet[field] = true;
        ages[field] = ++latestAge;
        isTimeSet = false;
        areFieldsSet = false;
    }

    public final void set(int year, int month, int day) {
        set(YEAR, year);
        set(MONTH, month);
        set(DATE, day);
    }

    public final void set(int year, int month, int day, int hour, int minute) {
        set(year, month, day);
        set(HOUR_OF_DAY, hour);
        set(MINUTE, minute);
    }

    public final void set(int year, int month, int day, int hour, int minute, int second) {
        set(year, month, day, hour, minute);
        set(SECOND, second);
    }

    public final void clear() {
        for (int field = 0; field < FIELD_COUNT; field++) {
            clear(field);
        }
    }

    public final void clear(int field) {
        if (isTimeSet) {
            complete();
        }
        fields[field] = 0;
        isSet[field] = false;
        ages[field] = 0;
        isTimeSet = false;
        areFieldsSet = false;
    }

    public final boolean isSet(int field) {
        return isSet[field];
    }

    public String getDisplayName(int field, int style, Locale locale) {
        TextStyle form = (style & 7) == LONG ? TextStyle.FULL
                : (style & 7) == SHORT       ? TextStyle.SHORT
                                             : TextStyle.NARROW;
        return switch (field) {
            case ERA -> Names.of(ChronoField.ERA, get(ERA), form, locale);
            case MONTH -> Month.of(get(MONTH) + 1).getDisplayName(form, locale);
            case DAY_OF_WEEK -> DayOfWeek.SATURDAY.plus(get(DAY_OF_WEEK)).getDisplayName(form, locale);
            case AM_PM -> Names.of(ChronoField.AMPM_OF_DAY, get(AM_PM), form, locale);
            default -> null;
        };
    }

    public TimeZone getTimeZone() {
        return zone;
    }

    public void setTimeZone(TimeZone zone) {
        this.zone = zone;
        areFieldsSet = false;
    }

    public boolean isLenient() {
        return lenient;
    }

    public void setLenient(boolean lenient) {
        this.lenient = lenient;
    }

    public int getFirstDayOfWeek() {
        return weeks.first().getValue() % 7 + 1;
    }

    public void setFirstDayOfWeek(int day) {
        weeks = new Weeks(DayOfWeek.SATURDAY.plus(day), weeks.minimalDays());
        areFieldsSet = false;
    }

    public int getMinimalDaysInFirstWeek() {
        return weeks.minimalDays();
    }

    public void setMinimalDaysInFirstWeek(int days) {
        weeks = new Weeks(weeks.first(), days);
        areFieldsSet = false;
    }

    public int getWeekYear() {
        throw new UnsupportedOperationException();
    }

    public int getActualMinimum(int field) {
        return getMinimum(field);
    }

    public int getActualMaximum(int field) {
        return getMaximum(field);
    }

    public abstract void add(int field, int amount);

    public abstract void roll(int field, boolean up);

    public abstract int getMinimum(int field);

    public abstract int getMaximum(int field);

    public void roll(int field, int amount) {
        for (long left = Math.abs((long) amount); left > 0; left--) {
            roll(field, amount > 0);
        }
    }

    public boolean before(Object other) {
        return other instanceof Calendar that && compareTo(that) < 0;
    }

    public boolean after(Object other) {
        return other instanceof Calendar that && compareTo(that) > 0;
    }

    @Override
    public int compareTo(Calendar other) {
        return Long.compare(peekTime(), other.peekTime());
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Calendar that && compareTo(that) == 0 && lenient == that.lenient
                && weeks.equals(that.weeks) && zone.equals(that.zone);
    }

    @Override
    public int hashCode() {
        return Long.hashCode(peekTime()) ^ zone.hashCode();
    }

    @Override
    public Object clone() {
        Calendar copy = (Calendar) Vm.shallowCopy(this);
        copy.fields = fields.clone();
        copy.isSet = isSet.clone();
        copy.ages = ages.clone();
        copy.zone = (TimeZone) zone.clone();
        return copy;
    }

    @Override
    public String toString() {
        return getClass().getName() + "[time=" + (isTimeSet ? time : "?") + ",zone=" + zone + "]";
    }

    protected abstract void computeTime();

    protected abstract void computeFields();

    protected final int internalGet(int field) {
        return fields[field];
    }

    protected void complete() {
        getTimeInMillis();
        if (!areFieldsSet) {
            computeFields();
            Arrays.fill(isSet, true);
            Arrays.fill(ages, 1);
            latestAge = 1;
            areFieldsSet = true;
        }
    }

    final Weeks weeks() {
        return weeks;
    }

    /** The time, without changing this calendar. */
    private long peekTime() {
        if (isTimeSet) {
            return time;
        }
        Calendar copy = (Calendar) clone();
        copy.lenient = true;
        return copy.getTimeInMillis();
    }
}
