package java.time.temporal;

import jtvm.time.Temporals;

/** Something whose fields of date and time can be read. */
public interface TemporalAccessor {
    boolean isSupported(TemporalField field);

    long getLong(TemporalField field);

    default ValueRange range(TemporalField field) {
        return Temporals.range(this, field);
    }

    default int get(TemporalField field) {
        ValueRange range = range(field);
        if (!range.isIntValue()) {
            throw new UnsupportedTemporalTypeException(
                    "Invalid field '" + field + "' for get() method, use getLong() instead");
        }
        return range.checkValidIntValue(getLong(field), field);
    }

    default<R> R query(TemporalQuery<R> query) {
        return query.queryFrom(this);
    }
}
