// Laziness, short circuits and the collectors.
import static java.util.stream.Collectors.*;

import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class StreamOperations {
    static void show(java.util.concurrent.Callable<?> action) {
        try {
            System.out.println(action.call());
        } catch (Exception e) {
            System.out.println(e);
        }
    }

    static Stream<String> words() {
        return Stream.of("pear", "fig", "plum", "apple", "fig", "kiwi");
    }

    public static void main(String[] args) {
        show(
                () ->
                        words().peek(w -> System.out.print(w + " "))
                                .filter(w -> w.length() == 4)
                                .map(String::toUpperCase)
                                .skip(1)
                                .findFirst());
        show(() -> words().peek(System.out::print).count());
        show(
                () ->
                        Stream.iterate(1, n -> n * 2)
                                .flatMap(n -> Stream.of(n, -n))
                                .peek(System.out::print)
                                .limit(5)
                                .toList());
        show(
                () ->
                        words().sorted(Comparator.comparing(String::length).reversed())
                                .distinct()
                                .dropWhile(w -> w.length() > 4)
                                .takeWhile(w -> w.length() > 3)
                                .toList());
        show(() -> words().collect(groupingBy(String::length)));
        show(
                () ->
                        words().collect(
                                        groupingBy(
                                                w -> w.charAt(0),
                                                TreeMap::new,
                                                mapping(String::length, toSet()))));
        show(() -> words().collect(partitioningBy(w -> w.isEmpty(), counting())));
        show(() -> words().collect(toMap(w -> w, String::length)));
        show(
                () ->
                        words().collect(
                                        toMap(
                                                Function.identity(),
                                                w -> 1,
                                                Integer::sum,
                                                LinkedHashMap::new)));
        show(
                () ->
                        words().collect(
                                        teeing(
                                                averagingInt(String::length),
                                                joining("|", "<", ">"),
                                                (a, b) -> a + b)));
        show(() -> words().collect(summarizingInt(String::length)));
        show(
                () ->
                        words().collect(
                                        groupingBy(
                                                String::length,
                                                collectingAndThen(
                                                        maxBy(Comparator.<String>naturalOrder()),
                                                        Optional::get))));
        show(
                () ->
                        words().collect(
                                        filtering(
                                                w -> w.contains("i"),
                                                flatMapping(
                                                        w -> w.chars().boxed(),
                                                        reducing(0, Integer::sum)))));
        show(
                () ->
                        DoubleStream.generate(() -> 0.1).limit(10).sum()
                                + " "
                                + DoubleStream.of(1e16, 1, 1, 0.3, -7.77).summaryStatistics());
        show(() -> IntStream.rangeClosed(1, 20).asLongStream().reduce(1, (a, b) -> a * b));
        show(
                () ->
                        IntStream.empty().average()
                                + " "
                                + IntStream.of(3, 1).max()
                                + LongStream.range(0, 1000)
                                        .parallel()
                                        .filter(n -> n % 7 == 0)
                                        .sum());
        show(
                () ->
                        Arrays.toString(
                                Stream.concat(words().limit(1), Stream.ofNullable(null))
                                        .toArray(String[]::new)));
        show(
                () ->
                        IntStream.iterate(27, n -> n != 1, n -> n % 2 == 0 ? n / 2 : 3 * n + 1)
                                .summaryStatistics());
        Stream<String> once = words().onClose(() -> System.out.println("closed"));
        try (once) {
            show(() -> once.anyMatch(String::isEmpty));
            show(() -> once.count());
        }
        show(() -> words().toList().add("x"));
        show(() -> StreamSupport.stream(List.of(1, 2).spliterator(), false).reduce(Integer::sum));
    }
}
