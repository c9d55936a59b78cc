package java.time.temporal;

import java.io.Serializable;
import java.time.DateTimeException;
import java.util.Objects;

/** The values that a field may have. */
public final class ValueRange implements Serializable {
    private final long least;
    private final long smallestMost;
    private final long most;

    private ValueRange(long least, long smallestMost, long most) {
        if (least > smallestMost || smallestMost > most) {
            throw new IllegalArgumentException("Minimum value must be less than maximum value");
        }
        this.least = least;
        this.smallestMost = smallestMost;
        this.most = most;
    }

    public static ValueRange of(long least, long most) {
        return of(least, most, most);
    }

    public static ValueRange of(long least, long smallestMost, long most) {
        return new ValueRange(least, smallestMost, most);
    }

    public long getMinimum() {
        return least;
    }

    public long getLargestMinimum() {
        return least;
    }

    public long getSmallestMaximum() {
        return smallestMost;
    }

    public long getMaximum() {
        return most;
    }

    public boolean isFixed() {
        return smallestMost == most;
    }

    public boolean isIntValue() {
        return least >= Integer.MIN_VALUE && most <= Integer.MAX_VALUE;
    }

    public boolean isValidValue(long value) {
        return value >= least && value <= most;
    }

    public boolean isValidIntValue(long value) {
        return isIntValue() && isValidValue(value);
    }

    public long checkValidValue(long value, TemporalField field) {
        if (!isValidValue(value)) {
            throw invalid(value, field);
        }
        return value;
    }

    public int checkValidIntValue(long value, TemporalField field) {
        if (!isValidIntValue(value)) {
            throw invalid(value, field);
        }
        return (int) value;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof ValueRange that && least == that.least && smallestMost == that.smallestMost
                && most == that.most;
    }

    @Override
    public int hashCode() {
        return Objects.hash(least, smallestMost, most);
    }

    @Override
    public String toString() {
        return least + " - " + smallestMost + (isFixed() ? "" : "/" + most);
    }

    private DateTimeException invalid(long value, TemporalField field) {
        return new DateTimeException(
                "Invalid value" + (field == null ? "" : " for " + field) + " (valid values " + this + "): " + value);
    }
}
