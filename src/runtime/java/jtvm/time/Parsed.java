package jtvm.time;

import static java.time.temporal.ChronoField.AMPM_OF_DAY;
import static java.time.temporal.ChronoField.CLOCK_HOUR_OF_AMPM;
import static java.time.temporal.ChronoField.CLOCK_HOUR_OF_DAY;
import static java.time.temporal.ChronoField.DAY_OF_MONTH;
import static java.time.temporal.ChronoField.DAY_OF_YEAR;
import static java.time.temporal.ChronoField.EPOCH_DAY;
import static java.time.temporal.ChronoField.ERA;
import static java.time.temporal.ChronoField.HOUR_OF_AMPM;
import static java.time.temporal.ChronoField.HOUR_OF_DAY;
import static java.time.temporal.ChronoField.INSTANT_SECONDS;
import static java.time.temporal.ChronoField.MICRO_OF_SECOND;
import static java.time.temporal.ChronoField.MILLI_OF_DAY;
import static java.time.temporal.ChronoField.MILLI_OF_SECOND;
import static java.time.temporal.ChronoField.MINUTE_OF_HOUR;
import static java.time.temporal.ChronoField.MONTH_OF_YEAR;
import static java.time.temporal.ChronoField.NANO_OF_DAY;
import static java.time.temporal.ChronoField.NANO_OF_SECOND;
import static java.time.temporal.ChronoField.OFFSET_SECONDS;
import static java.time.temporal.ChronoField.SECOND_OF_MINUTE;
import static java.time.temporal.ChronoField.YEAR;
import static java.time.temporal.ChronoField.YEAR_OF_ERA;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalField;
import java.time.temporal.TemporalQueries;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The fields that parsing has found, and the date, time and zone that they amount to. */
public final class Parsed implements TemporalAccessor {
    private final Map<TemporalField, Long> fields = new LinkedHashMap<>();
    private ZoneId zone;
    private LocalDate date;
    private LocalTime time;

    public Parsed() {}

    /** A date or time as it is seen from a formatter's own zone. */
    public static TemporalAccessor inZone(TemporalAccessor value, ZoneId zone) {
        if (value.isSupported(INSTANT_SECONDS)) {
            return Instant.from(value).atZone(zone);
        }
        Parsed view = new Parsed();
        view.zone = zone;
        for (ChronoField field : ChronoField.values()) {
            if (value.isSupported(field)) {
                view.fields.put(field, value.getLong(field));
            }
        }
        view.date = value.query(TemporalQueries.localDate());
        view.time = value.query(TemporalQueries.localTime());
        return view;
    }

    public ZoneId zone() {
        return zone;
    }

    void setZone(ZoneId zone) {
        this.zone = zone;
    }

    /** False if the field has another value already. */
    public boolean put(TemporalField field, long value) {
        Long known = fields.putIfAbsent(field, value);
        return known == null || known == value;
    }

    Parsed copy() {
        Parsed copy = new Parsed();
        copy.fields.putAll(fields);
        copy.zone = zone;
        return copy;
    }

    @Override
    public boolean isSupported(TemporalField field) {
        return fields.containsKey(field) || date != null && date.isSupported(field)
                || time != null && time.isSupported(field);
    }

    @Override
    public long getLong(TemporalField field) {
        if (!isSupported(field)) {
            throw Temporals.unsupported(field);
        }
        return fields.containsKey(field) ? fields.get(field)
                : field.isDateBased()    ? date.getLong(field)
                                         : time.getLong(field);
    }

    public void resolve(ResolverStyle style, ZoneId usualZone) {
        if (zone == null) {
            zone = usualZone;
        }
        if (has(INSTANT_SECONDS)) {
            if (zone != null) {
                ZonedDateTime zoned =
                        Instant.ofEpochSecond(fields.get(INSTANT_SECONDS), fields.getOrDefault(NANO_OF_SECOND, 0L))
                                .atZone(zone);
                date = zoned.toLocalDate();
                time = zoned.toLocalTime();
            }
            return;
        }
        resolveDate(style);
        long days = resolveTime(style);
        if (date != null) {
            checkDate();
            date = date.plusDays(days);
        }
        ZoneId place = has(OFFSET_SECONDS) ? ZoneOffset.ofTotalSeconds(get(OFFSET_SECONDS)) : zone;
        if (date != null && time != null && place != null) {
            fields.put(INSTANT_SECONDS, ZonedDateTime.of(date, time, place).toEpochSecond());
        }
    }

    @Override
    public String toString() {
        String found = date == null ? Objects.toString(time, "") : time == null ? date.toString() : date + "T" + time;
        return fields + ",ISO" + (zone == null ? "" : "," + zone) + (found.isEmpty() ? "" : " resolved to " + found);
    }

    private boolean has(TemporalField field) {
        return fields.containsKey(field);
    }

    /** Removes a field, which counts as 0 if it is absent. */
    private long take(ChronoField field, ResolverStyle style) {
        Long value = fields.remove(field);
        return value == null ? 0 : style == ResolverStyle.LENIENT ? value : field.checkValidValue(value);
    }

    private void resolveDate(ResolverStyle style) {
        // Strictly, a year of an era says nothing without the era.
        if (has(YEAR_OF_ERA) && !has(YEAR) && (has(ERA) || style != ResolverStyle.STRICT)) {
            long year = take(YEAR_OF_ERA, style);
            fields.put(YEAR, fields.getOrDefault(ERA, 1L) == 0 ? 1 - year : year);
        }
        if (has(EPOCH_DAY)) {
            date = LocalDate.ofEpochDay(take(EPOCH_DAY, style));
        } else if (has(YEAR) && has(MONTH_OF_YEAR) && has(DAY_OF_MONTH)) {
            int year = YEAR.checkValidIntValue(fields.remove(YEAR));
            long month = take(MONTH_OF_YEAR, style);
            long day = take(DAY_OF_MONTH, style);
            date = switch (style) {
                case STRICT -> LocalDate.of(year, (int) month, (int) day);
                case SMART ->
                    LocalDate.of(year, (int) month, Math.min((int) day, Gregorian.monthLength(year, (int) month)));
                case LENIENT -> LocalDate.of(year, 1, 1).plusMonths(month - 1).plusDays(day - 1);
            };
        } else if (has(YEAR) && has(DAY_OF_YEAR)) {
            date = LocalDate.ofYearDay(YEAR.checkValidIntValue(fields.remove(YEAR)),
                    DAY_OF_YEAR.checkValidIntValue(fields.remove(DAY_OF_YEAR)));
        }
    }

    /** Returns the whole days that the hours run over. */
    private long resolveTime(ResolverStyle style) {
        if (has(NANO_OF_DAY) || has(MILLI_OF_DAY)) {
            time = LocalTime.ofNanoOfDay(take(NANO_OF_DAY, style) + 1_000_000 * take(MILLI_OF_DAY, style));
            return 0;
        }
        if (has(CLOCK_HOUR_OF_DAY)) {
            fields.put(HOUR_OF_DAY, take(CLOCK_HOUR_OF_DAY, style) % 24);
        }
        if (has(CLOCK_HOUR_OF_AMPM)) {
            fields.put(HOUR_OF_AMPM,
                    style == ResolverStyle.SMART && fields.remove(CLOCK_HOUR_OF_AMPM, 0L)
                            ? 0
                            : take(CLOCK_HOUR_OF_AMPM, style) % 12);
        }
        if (has(AMPM_OF_DAY) && has(HOUR_OF_AMPM)) {
            fields.put(HOUR_OF_DAY, 12 * take(AMPM_OF_DAY, style) + take(HOUR_OF_AMPM, style));
        }
        if (!has(HOUR_OF_DAY) || style == ResolverStyle.STRICT && !has(MINUTE_OF_HOUR)) {
            return 0;
        }
        Duration withinHour = Duration.ofMinutes(take(MINUTE_OF_HOUR, style))
                                      .plusSeconds(take(SECOND_OF_MINUTE, style))
                                      .plusNanos(take(NANO_OF_SECOND, style))
                                      .plusMillis(take(MILLI_OF_SECOND, style))
                                      .plusNanos(1000 * take(MICRO_OF_SECOND, style));
        boolean isEndOfDay = style == ResolverStyle.SMART && withinHour.isZero() && fields.remove(HOUR_OF_DAY, 24L);
        Duration sinceMidnight = withinHour.plusHours(isEndOfDay ? 24 : take(HOUR_OF_DAY, style));
        time = LocalTime.MIDNIGHT.plus(sinceMidnight);
        return Math.floorDiv(sinceMidnight.getSeconds(), 86_400);
    }

    private void checkDate() {
        for (TemporalField field : List.copyOf(fields.keySet())) {
            if (!date.isSupported(field)) {
                continue;
            }
            long given = fields.remove(field);
            if (given != date.getLong(field)) {
                throw new DateTimeException("Conflict found: Field " + field + " " + date.getLong(field)
                        + " differs from " + field + " " + given + " derived from " + date);
            }
        }
    }
}
