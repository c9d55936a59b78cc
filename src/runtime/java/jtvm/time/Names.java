package jtvm.time;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.TextStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalField;
import java.util.List;
import java.util.Locale;
import jtvm.lang.Refusals;
import jtvm.lang.Vm;

/** The English names of months, days and the like. Other languages are refused. */
public final class Names {
    private Names() {}

    public static String of(TemporalField field, long value, TextStyle style, Locale locale) {
        checkEnglish(locale);
        TextStyle form = style.asNormal();
        if (field == ChronoField.AMPM_OF_DAY) {
            return value == 0 ? "AM" : "PM";
        }
        if (field == ChronoField.ERA) {
            return form == TextStyle.FULL ? (value == 0 ? "Before Christ" : "Anno Domini")
                                          : (value == 0 ? "BC" : "AD").substring(0, form == TextStyle.SHORT ? 2 : 1);
        }
        if (field == IsoFields.QUARTER_OF_YEAR && form != TextStyle.NARROW) {
            return form == TextStyle.SHORT ? "Q" + value
                                           : List.of("1st", "2nd", "3rd", "4th").get((int) value - 1) + " quarter";
        }
        if (field != ChronoField.MONTH_OF_YEAR && field != ChronoField.DAY_OF_WEEK) {
            return Long.toString(value);
        }
        String name =
                field == ChronoField.DAY_OF_WEEK ? DayOfWeek.of((int) value).name() : Month.of((int) value).name();
        String full = name.charAt(0) + name.substring(1).toLowerCase();
        return form == TextStyle.FULL ? full : full.substring(0, form == TextStyle.SHORT ? 3 : 1);
    }

    public static void checkEnglish(Locale locale) {
        if (!locale.getLanguage().isEmpty() && !locale.getLanguage().equals("en")) {
            throw Refusals.of("the words for dates of the locale " + locale);
        }
    }

    /** As in CET. */
    public static String abbreviation(ZoneId zone, Instant instant) {
        String name =
                Vm.isZone(zone.getId()) ? Vm.zoneAbbreviation(zone.getId(), instant.getEpochSecond()) : zone.getId();
        if (zone instanceof ZoneOffset || Character.isLetter(name.charAt(0))) {
            return name;
        }
        throw Refusals.of("an abbreviation for the time zone " + zone);
    }

    /** The zone that an abbreviation is read as, with the offset that it stands for; or null. */
    public static ZoneOffset offsetOf(String abbreviation) {
        return switch (abbreviation.toUpperCase()) {
            case "UTC", "GMT", "UT", "Z" -> ZoneOffset.UTC;
            case "CET" -> ZoneOffset.ofHours(1);
            case "CEST", "EET" -> ZoneOffset.ofHours(2);
            case "JST" -> ZoneOffset.ofHours(9);
            case "EDT" -> ZoneOffset.ofHours(-4);
            case "EST", "CDT" -> ZoneOffset.ofHours(-5);
            case "CST", "MDT" -> ZoneOffset.ofHours(-6);
            case "MST", "PDT" -> ZoneOffset.ofHours(-7);
            case "PST" -> ZoneOffset.ofHours(-8);
            default -> null;
        };
    }
}
