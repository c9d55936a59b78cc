package jtvm.text;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Calendar;
import java.util.Date;
import java.util.IllegalFormatConversionException;
import java.util.Locale;
import java.util.UnknownFormatConversionException;
import jtvm.time.IsoText;
import jtvm.time.Patterns;

/** The conversions of {@code Formatter} that begin with {@code %t}. */
final class TimeFields {
    private static final String FIELDS = "HIklMSLNpzZBbhAaYyjmdeRTrDFc";
    private static final String PATTERNS =
            "HH,hh,H,h,mm,ss,SSS,SSSSSSSSS,a,xx,z,MMMM,MMM,MMM,EEEE,EEE,yyyy,yy,DDD,MM,dd,d,HH:mm,HH:mm:ss,"
            + "hh:mm:ss a,MM/dd/yy,yyyy-MM-dd,EEE MMM dd HH:mm:ss zzz yyyy";

    private TimeFields() {}

    static String format(char field, Object argument, Locale locale) {
        int index = FIELDS.indexOf(field);
        if (index < 0 && "sQC".indexOf(field) < 0) {
            throw new UnknownFormatConversionException("t" + field);
        }
        TemporalAccessor time = timeOf(argument);
        try {
            if (time != null) {
                return switch (field) {
                    case 's' -> Long.toString(time.getLong(ChronoField.INSTANT_SECONDS));
                    case 'Q' -> Long.toString(Instant.from(time).toEpochMilli());
                    case 'C' -> IsoText.padded(time.get(ChronoField.YEAR_OF_ERA) / 100, 2);
                    default -> {
                        StringBuilder text = new StringBuilder();
                        Patterns.compile(PATTERNS.split(",")[index])
                                .print(time, locale == null ? Locale.getDefault() : locale, text);
                        yield field == 'p' ? text.toString().toLowerCase() : text.toString();
                    }
                };
            }
        } catch (DateTimeException lacksField) {
            // It is then as unfit as any other argument.
        }
        throw new IllegalFormatConversionException(field, argument.getClass());
    }

    private static TemporalAccessor timeOf(Object argument) {
        if (argument instanceof Calendar calendar) {
            return calendar.toInstant().atZone(calendar.getTimeZone().toZoneId());
        }
        if (argument instanceof Date date) {
            return timeOf(date.getTime());
        }
        if (argument instanceof Long millis) {
            return Instant.ofEpochMilli(millis).atZone(ZoneId.systemDefault());
        }
        return argument instanceof TemporalAccessor time ? time : null;
    }
}
