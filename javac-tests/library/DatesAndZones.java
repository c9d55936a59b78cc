// Arithmetic, fields, patterns and parsing of java.time and Calendar, on seeded dates in several zones.
import java.text.*;
import java.time.*;
import java.time.format.*;
import java.time.temporal.*;
import java.util.*;

public class DatesAndZones {
    static final Random RANDOM = new Random(3);
    static final String[] ZONES = {"UTC", "Europe/Berlin", "America/New_York", "Asia/Kolkata", "Australia/Sydney"};

    public static void main(String[] args) throws Exception {
        for (int round = 0; round < 15; round++) {
            ZonedDateTime time = draw(ZONES[round % ZONES.length]);
            arithmetic(time, draw("Asia/Tokyo"));
            calendar(time);
        }
        clockChanges();
        parsing();
        values();
        oldFormats();
    }

    static ZonedDateTime draw(String zone) {
        return Instant.ofEpochSecond(RANDOM.nextInt(1_700_000_000), RANDOM.nextInt(1_000_000_000))
                .atZone(ZoneId.of(zone));
    }

    static void arithmetic(ZonedDateTime time, ZonedDateTime other) {
        List<Object> results = new ArrayList<>();
        for (ChronoField field : ChronoField.values()) {
            results.add(time.getLong(field));
            if (field != ChronoField.ERA) {
                results.add(
                        time.with(field, Math.min(other.getLong(field), time.range(field).getMaximum())).hashCode());
            }
        }
        for (ChronoUnit unit : EnumSet.range(ChronoUnit.NANOS, ChronoUnit.CENTURIES)) {
            results.add(time.until(other, unit));
            results.add(time.plus(RANDOM.nextInt(3), unit).hashCode());
        }
        show(()
                        -> time + " " + results.hashCode() + " "
                        + Period.between(time.toLocalDate(), other.toLocalDate()) + " "
                        + Duration.between(time, other));
        String text = time.format(DateTimeFormatter.ofPattern(
                "G yy-M-d D QQQ LLLL EEEEE e 'o''c' h:mm a K k SSSS n VV z O XXX x Z Y w W"));
        show(()
                        -> text + " " + time.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR) + " "
                        + ZonedDateTime.parse(time.toString()).equals(time));
        show(()
                        -> time.with(TemporalAdjusters.lastInMonth(DayOfWeek.FRIDAY))
                                   .with(TemporalAdjusters.previous(DayOfWeek.FRIDAY))
                                   .format(DateTimeFormatter.RFC_1123_DATE_TIME)
                        + String.format(" %tc %<tj %<tQ %<Tp %<tz", time));
    }

    static void calendar(ZonedDateTime time) {
        Calendar calendar = Calendar.getInstance(
                TimeZone.getTimeZone(time.getZone()), RANDOM.nextBoolean() ? Locale.US : Locale.GERMANY);
        calendar.setTime(Date.from(time.toInstant()));
        StringBuilder text = new StringBuilder();
        for (int field = Calendar.YEAR; field <= Calendar.MILLISECOND; field++) {
            Calendar added = (Calendar) calendar.clone();
            Calendar set = (Calendar) calendar.clone();
            added.add(field, RANDOM.nextInt(30) - 10);
            set.set(field, calendar.get(field) + 1);
            if (field != Calendar.WEEK_OF_YEAR && field != Calendar.WEEK_OF_MONTH && field != Calendar.DAY_OF_WEEK) {
                added.roll(field, 5);
            }
            text.append(calendar.get(field) + "/" + (field == Calendar.YEAR ? 0 : calendar.getActualMaximum(field))
                    + "/" + (added.getTimeInMillis() ^ set.getTimeInMillis()) % 997 + " ");
        }
        SimpleDateFormat format = new SimpleDateFormat("EEEE d MMM yyyy hh:mm:ss.S a Z, D F u k X");
        format.setCalendar(calendar);
        show(() -> text + format.format(calendar.getTime()));
    }

    static void clockChanges() {
        ZoneId berlin = ZoneId.of("Europe/Berlin");
        for (String local : List.of("2021-03-28T02:30", "2021-10-31T02:30")) {
            ZonedDateTime time = LocalDateTime.parse(local).atZone(berlin);
            show(()
                            -> List.of(time, time.withLaterOffsetAtOverlap(), time.minusDays(1), time.plusHours(24),
                                    berlin.getRules().isDaylightSavings(time.toInstant())));
            SimpleDateFormat format = new SimpleDateFormat("yyyy-MM-dd'T'HH:mm");
            format.setTimeZone(TimeZone.getTimeZone(berlin));
            show(() -> format.parse(local));
        }
        show(()
                        -> List.of(ZoneId.of("GMT+2"), ZoneId.of("-0130"), ZoneId.of("UTC").normalized(),
                                TimeZone.getTimeZone("GMT-8").getID(), TimeZone.getTimeZone("no").getID(),
                                TimeZone.getTimeZone("PST").getRawOffset()));
        show(() -> ZoneId.of("Mars/Base"));
        show(() -> ZoneOffset.ofHours(19));
    }

    static void parsing() {
        for (String text : List.of("2023-02-29", "2023-13-01", "2023-4-01", "2023-04-31", "2023-04-01x", "+12023-04-01",
                     "-0001-04-01")) {
            show(() -> LocalDate.parse(text));
        }
        show(() -> LocalDate.parse("20230231", DateTimeFormatter.ofPattern("yyyyMMdd")));
        show(() -> LocalDateTime.parse("Mar 5, 23 12:07 AM", DateTimeFormatter.ofPattern("MMM d, yy h:mm[:ss] a")));
        show(() -> LocalDateTime.parse("2023-12-31 24:00", DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm")));
        show(() -> LocalDate.parse("Mon 2023-03-05", DateTimeFormatter.ofPattern("EEE yyyy-MM-dd")));
        show(()
                        -> Instant.parse("2020-01-01T00:00:00.12+02:00") + " "
                        + OffsetDateTime.parse("2020-01-01T00:00-03:30").toInstant());
        show(() -> Instant.parse("2020-01-01T00:00Z"));
        show(()
                        -> List.of(Duration.parse("-P1DT2H-0.5S"), Period.parse("P1Y-2M3W"),
                                YearMonth.parse("2024-02").atEndOfMonth(), MonthDay.parse("--02-29").atYear(2023),
                                LocalTime.parse("07:08:09.01")));
        DateTimeFormatter minutes = DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm");
        show(() -> minutes.withZone(ZoneId.of("Asia/Tokyo")).format(Instant.EPOCH));
        show(() -> minutes.format(Instant.EPOCH));
        show(() -> minutes.format(LocalDate.EPOCH));
        show(()
                        -> DateTimeFormatter.ofLocalizedDateTime(FormatStyle.FULL, FormatStyle.MEDIUM)
                                .format(LocalDateTime.of(2020, 1, 2, 15, 4)));
    }

    static void values() {
        show(()
                        -> List.of(Instant.MIN, Instant.MAX, LocalDateTime.MIN, LocalDateTime.MAX,
                                Instant.ofEpochMilli(-1).truncatedTo(ChronoUnit.HOURS),
                                Duration.ofSeconds(-61, 5).truncatedTo(ChronoUnit.MINUTES),
                                Duration.ofDays(999_999).dividedBy(7)));
        show(() -> Instant.EPOCH.plus(1, ChronoUnit.MONTHS));
        show(() -> LocalTime.of(24, 0));
        show(() -> LocalDate.MAX.plusMonths(1));
        show(() -> Duration.between(LocalDate.EPOCH, LocalDate.EPOCH));
        show(()
                        -> LocalDate.of(2024, 1, 31).datesUntil(LocalDate.of(2024, 5, 1), Period.ofMonths(1)).toList()
                        + " " + Year.of(2023).plusYears(1).length() + " " + Month.MAY.minus(7));
        Clock clock = Clock.tick(Clock.offset(Clock.fixed(Instant.EPOCH, ZoneId.of("+01:00")), Duration.ofSeconds(100)),
                Duration.ofMinutes(1));
        show(() -> clock + " " + LocalDateTime.now(clock) + " " + YearMonth.now(clock));
    }

    static void oldFormats() {
        show(() -> new SimpleDateFormat("yyyyMMddHHmm").parse("202302301405"));
        show(() -> new SimpleDateFormat("d MMM yyyy z").parse("3 march 2001 PST"));
        SimpleDateFormat strict = new SimpleDateFormat("dd/MM/yyyy");
        strict.setLenient(false);
        show(() -> strict.parse("30/02/2023"));
        show(() -> strict.parse("x"));
        show(() -> new SimpleDateFormat("q"));
        show(()
                        -> MessageFormat.format("{0,number,#.0} {1,date} {1,time,HH:mm} {1} {2,number,percent}", 2.25,
                                new Date(0), 0.5));
        show(()
                        -> List.of(NumberFormat.getInstance().parse("-1,234.50x"),
                                NumberFormat.getInstance(Locale.GERMANY).parse("1.000"),
                                NumberFormat.getPercentInstance().parse("12%")));
    }

    interface Step {
        Object run() throws Exception;
    }

    static void show(Step step) {
        try {
            Object result = step.run();
            System.out.println(result instanceof Object[] all ? Arrays.deepToString(all) : result);
        } catch (Exception e) {
            System.out.println(e.getClass().getName() + ": " + e.getMessage());
        }
    }
}
