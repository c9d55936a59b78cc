// Calendar arithmetic, time conversions, messages, properties and Base64.
import java.text.*;
import java.time.*;
import java.time.format.*;
import java.time.temporal.*;
import java.util.*;

public class DatesAndCodes {
    static void show(java.util.concurrent.Callable<?> action) {
        try {
            System.out.println(action.call());
        } catch (Exception e) {
            System.out.println(e);
        }
    }

    public static void main(String[] args) {
        LocalDate date = LocalDate.of(1999, 12, 31);
        for (int i = 0; i < 6; i++) {
            date = date.plusMonths(2).plusDays(i * 4001L).minusYears(i * i);
            describe(date);
        }
        LocalDate leap = LocalDate.parse("2024-02-29");
        show(
                () ->
                        leap.plusYears(1)
                                + " "
                                + ChronoUnit.DAYS.between(LocalDate.EPOCH, leap)
                                + " "
                                + leap.isBefore(leap.plusWeeks(1)));
        show(() -> LocalDate.of(2023, 2, 29));
        show(() -> LocalDate.of(2023, Month.APRIL, 31));
        show(
                () ->
                        LocalDateTime.of(2020, 1, 31, 23, 5)
                                .plusHours(2)
                                .format(DateTimeFormatter.ofPattern("dd/MM/yyyy HH:mm")));
        show(() -> String.format("%tF %<tT %<tr %<tB %<te %<tL %2$TA", 1709210096789L, leap));
        show(() -> MessageFormat.format("{0}''s '{'{1}'}' {2}", "it", 12345.678));
        Properties base = new Properties();
        base.setProperty("a", "1");
        Properties own = new Properties(base);
        own.setProperty("zed", "2");
        own.setProperty("b", "3");
        show(
                () ->
                        own
                                + own.getProperty("a")
                                + own.getProperty("c", "none")
                                + new TreeSet<>(own.stringPropertyNames()));
        for (String text : List.of("", "a", "ab", "abc?>~")) {
            String code = Base64.getEncoder().encodeToString(text.getBytes());
            show(() -> code + " " + new String(Base64.getDecoder().decode(code)));
        }
        show(
                () ->
                        Math.multiplyHigh(-3L << 50, 12345678912345678L)
                                + " "
                                + Collections.synchronizedSortedMap(
                                                new TreeMap<>(Map.of(1, 2, 3, 4)))
                                        .headMap(2));
    }

    static void describe(LocalDate d) {
        System.out.println(
                d
                        + " "
                        + d.getDayOfWeek()
                        + " "
                        + d.getMonth()
                        + " "
                        + d.getDayOfYear()
                        + " "
                        + d.toEpochDay()
                        + " "
                        + d.hashCode());
    }
}
