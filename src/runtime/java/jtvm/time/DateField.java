package jtvm.time;

import java.time.LocalDate;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalField;
import java.time.temporal.TemporalUnit;
import java.time.temporal.ValueRange;
import java.util.function.ToIntFunction;
import jtvm.lang.Refusals;

/** A field that is computed from the date. It is set by moving in steps of some units, if it has a unit. */
public record DateField(String title, ChronoUnit unit, int step, ValueRange range, ToIntFunction<LocalDate> value)
        implements TemporalField {
    @Override
    public TemporalUnit getBaseUnit() {
        if (step != 1) {
            throw Refusals.of("the unit of the field " + title);
        }
        return unit;
    }

    @Override
    public TemporalUnit getRangeUnit() {
        throw Refusals.of("the range unit of the field " + title);
    }

    @Override
    public boolean isDateBased() {
        return true;
    }

    @Override
    public boolean isTimeBased() {
        return false;
    }

    @Override
    public boolean isSupportedBy(TemporalAccessor time) {
        return time.isSupported(ChronoField.EPOCH_DAY);
    }

    @Override
    public ValueRange rangeRefinedBy(TemporalAccessor time) {
        return range;
    }

    @Override
    public long getFrom(TemporalAccessor time) {
        if (!isSupportedBy(time)) {
            throw Temporals.unsupported(this);
        }
        return value.applyAsInt(LocalDate.from(time));
    }

    @Override
    public <R extends Temporal> R adjustInto(R time, long wanted) {
        if (unit == null) {
            throw Refusals.of("setting the field " + title);
        }
        return unit.addTo(time, step * (range.checkValidValue(wanted, this) - getFrom(time)));
    }

    @Override
    public String toString() {
        return title;
    }
}
