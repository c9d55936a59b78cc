// Parallel operations whose results do not depend on how the work is split.
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.function.Consumer;
import java.util.stream.*;

public class ParallelOperations {
    static class Numbers implements Spliterator<Integer> {
        int from;
        final int to;

        Numbers(int from, int to) {
            this.from = from;
            this.to = to;
        }

        public boolean tryAdvance(Consumer<? super Integer> action) {
            if (from == to) {
                return false;
            }
            action.accept(from++);
            return true;
        }

        public Spliterator<Integer> trySplit() {
            int start = from;
            from += (to - from) / 3;
            return from == start ? null : new Numbers(start, from);
        }

        public long estimateSize() {
            return to - from;
        }

        public int characteristics() {
            return ORDERED;
        }
    }

    static class Sum extends CountedCompleter<Void> {
        final AtomicInteger total;
        final int from;
        final int to;

        Sum(Sum parent, AtomicInteger total, int from, int to) {
            super(parent);
            this.total = total;
            this.from = from;
            this.to = to;
        }

        public void compute() {
            int end = to;
            for (; end - from > 1; end = (from + end) / 2) {
                addToPendingCount(1);
                new Sum(this, total, (from + end) / 2, end).fork();
            }
            total.addAndGet(from);
            propagateCompletion();
        }
    }

    static Stream<Integer> numbers() {
        return IntStream.range(0, 100).boxed().parallel();
    }

    public static void main(String[] args) throws Exception {
        System.out.println(numbers().filter(n -> n % 7 == 3).skip(2).limit(5).toList());
        System.out.println(numbers().skip(95).toList() + " " + numbers().limit(3).toList() + " " + numbers().limit(0).toList());
        System.out.println(numbers().takeWhile(n -> n % 30 != 12).toList());
        System.out.println(numbers().dropWhile(n -> n < 93 || n == 96).toList());
        System.out.println(numbers().map(n -> n * n % 11).distinct().toList());
        System.out.println(numbers().map(n -> n % 5).unordered().distinct().sorted().toList());
        System.out.println(numbers().sorted(Comparator.comparing(n -> n % 3)).limit(4).toList());
        System.out.println(numbers().flatMap(n -> Stream.of(n, -n)).filter(n -> n < -40).findFirst());
        System.out.println(numbers().anyMatch(n -> n == 99) + " " + numbers().allMatch(n -> n < 99));
        System.out.println(numbers().filter(n -> n > 50).count() + " " + numbers().filter(n -> n > 99).max(Integer::compare));
        System.out.println(numbers().limit(12).map(String::valueOf).collect(Collectors.joining("-")));
        System.out.println(numbers().collect(Collectors.groupingByConcurrent(n -> n % 3, Collectors.counting())));
        System.out.println(numbers().collect(Collectors.toConcurrentMap(n -> n % 2, n -> n, Integer::sum)));
        System.out.println(numbers().limit(9).collect(Collectors.partitioningBy(n -> n % 4 == 0)));
        String both = numbers().collect(Collectors.teeing(Collectors.counting(), Collectors.summingInt(n -> n), (a, b) -> a + "/" + b));
        System.out.println(both);
        System.out.println(LongStream.rangeClosed(1, 10_000).parallel().summaryStatistics());
        System.out.println(Stream.concat(numbers().skip(97), Stream.of(1, 2).filter(n -> n > 1)).toList());
        System.out.println(IntStream.iterate(1, n -> n < 99, n -> n * 3).parallel().sum());
        System.out.println(Stream.iterate(1, n -> n + 2).parallel().limit(4).toList());
        System.out.println(Stream.generate(() -> "x").parallel().limit(3).toList());
        System.out.println(StreamSupport.stream(new Numbers(0, 20), true).toList());
        System.out.println(new TreeSet<>(List.of(3, 1, 2)).parallelStream().map(n -> n * 2).toList());
        System.out.println(new ArrayList<Integer>().parallelStream().reduce(7, Integer::sum));
        StringBuilder ordered = new StringBuilder();
        numbers().filter(n -> n % 9 == 0).forEachOrdered(n -> ordered.append(n).append(' '));
        System.out.println(ordered);
        try {
            numbers().forEach(n -> Objects.checkIndex(n, 99));
        } catch (IndexOutOfBoundsException e) {
            System.out.println("thrown");
        }
        System.out.println(new ForkJoinPool(2).submit(() -> numbers().reduce(0, Integer::sum)).get());

        Integer[] boxes = new Integer[20_000];
        Arrays.parallelSetAll(boxes, i -> i * 7919 % 20_011);
        Arrays.parallelSort(boxes, Comparator.comparing(n -> n / 10));
        int[] sums = IntStream.range(0, 500).toArray();
        Arrays.parallelPrefix(sums, Integer::sum);
        System.out.println(Arrays.hashCode(boxes) + " " + Arrays.hashCode(sums));

        ConcurrentHashMap<Integer, Integer> map = new ConcurrentHashMap<>();
        numbers().forEach(n -> map.merge(n / 2, n, Integer::sum));
        System.out.println(map.reduceValues(1, Integer::sum) + " " + map.reduceValuesToLong(4, n -> n, 0, Long::sum));
        System.out.println(map.search(1, (key, value) -> value == 41 ? key : null) + " " + map.size());

        AtomicInteger total = new AtomicInteger();
        new Sum(null, total, 0, 100).invoke();
        System.out.println(total);
    }
}
