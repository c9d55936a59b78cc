package jtvm.time;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalField;
import java.time.temporal.TemporalQuery;
import java.time.temporal.TemporalUnit;
import java.time.temporal.UnsupportedTemporalTypeException;
import java.time.temporal.ValueRange;

/** Steps that the classes of dates and times share. */
public final class Temporals {
    private Temporals() {}

    public static UnsupportedTemporalTypeException unsupported(TemporalField field) {
        return new UnsupportedTemporalTypeException("Unsupported field: " + field);
    }

    public static UnsupportedTemporalTypeException unsupported(TemporalUnit unit) {
        return new UnsupportedTemporalTypeException("Unsupported unit: " + unit);
    }

    public static void checkSupported(TemporalAccessor time, ChronoField field) {
        if (!time.isSupported(field)) {
            throw unsupported(field);
        }
    }

    public static void checkSupported(Temporal time, ChronoUnit unit) {
        if (!time.isSupported(unit)) {
            throw unsupported(unit);
        }
    }

    public static ValueRange range(TemporalAccessor time, TemporalField field) {
        if (!(field instanceof ChronoField own)) {
            return field.rangeRefinedBy(time);
        }
        checkSupported(time, own);
        return own.range();
    }

    /** The months in a unit that is a month or longer. */
    public static long months(ChronoUnit unit) {
        return unit.getDuration().getSeconds() / ChronoUnit.MONTHS.getDuration().getSeconds();
    }

    public static long truncationNanos(TemporalUnit unit) {
        Duration day = ChronoUnit.DAYS.getDuration();
        if (unit.getDuration().compareTo(day) > 0) {
            throw new UnsupportedTemporalTypeException("Unit is too large to be used for truncation");
        }
        long nanos = unit.getDuration().toNanos();
        if (day.toNanos() % nanos != 0) {
            throw new UnsupportedTemporalTypeException("Unit must divide into a standard day without remainder");
        }
        return nanos;
    }

    public static <R> R obtain(TemporalAccessor time, TemporalQuery<R> query, String wanted) {
        DateTimeException cause = null;
        try {
            R found = time.query(query);
            if (found != null) {
                return found;
            }
        } catch (DateTimeException failure) {
            cause = failure;
        }
        throw new DateTimeException("Unable to obtain " + wanted + " from TemporalAccessor: " + time + " of type "
                        + time.getClass().getName(),
                cause);
    }
}
