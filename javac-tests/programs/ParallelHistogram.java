// Map-reduce with adders, accumulators, atomic arrays and concurrent sorted maps.
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.stream.*;

public class ParallelHistogram {
    public static void main(String[] args) {
        String text =
                """
    A queue was filling all day, and the threads were draining it.
    The threads, the locks and the queues: all was in order.
    A day in the life of a thread is short.
    """;
        var counts = new ConcurrentHashMap<String, LongAdder>();
        var byLength = new ConcurrentSkipListMap<Integer, Set<String>>();
        var longest = new LongAccumulator(Math::max, 0);
        var initials = new AtomicIntegerArray(26);
        CompletableFuture.allOf(
                        text.lines()
                                .map(
                                        line ->
                                                CompletableFuture.runAsync(
                                                        () -> {
                                                            for (String w :
                                                                    line.toLowerCase()
                                                                            .split("\\W+")) {
                                                                counts.computeIfAbsent(
                                                                                w,
                                                                                k ->
                                                                                        new LongAdder())
                                                                        .increment();
                                                                byLength.computeIfAbsent(
                                                                                w.length(),
                                                                                k ->
                                                                                        new ConcurrentSkipListSet<>())
                                                                        .add(w);
                                                                longest.accumulate(w.length());
                                                                initials.incrementAndGet(
                                                                        w.charAt(0) - 'a');
                                                            }
                                                        }))
                                .toArray(CompletableFuture[]::new))
                .join();
        counts.entrySet().stream()
                .sorted(
                        Comparator.<Map.Entry<String, LongAdder>>comparingLong(
                                        e -> -e.getValue().sum())
                                .thenComparing(Map.Entry::getKey))
                .limit(4)
                .forEach(
                        e ->
                                System.out.printf(
                                        "%-8s %s%n",
                                        e.getKey(), "*".repeat(e.getValue().intValue())));
        System.out.println(byLength.tailMap(6) + " " + longest + " " + initials);
        System.out.println(
                counts.reduceValuesToLong(1, LongAdder::sum, 0, Long::sum)
                        + " "
                        + IntStream.range(0, 26).parallel().map(initials::get).sum());
    }
}
