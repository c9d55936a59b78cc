// A numerical exercise: rows as callables, and a seeded Monte Carlo estimate.
import java.util.*;
import java.util.concurrent.*;
import java.util.stream.*;

public class MatrixWorkers {
    static final class Row implements Callable<double[]> {
        private final double[] row;
        private final double[][] by;

        Row(double[] row, double[][] by) {
            this.row = row;
            this.by = by;
        }

        @Override
        public double[] call() {
            return IntStream.range(0, by[0].length)
                    .mapToDouble(
                            j ->
                                    IntStream.range(0, row.length)
                                            .mapToDouble(k -> row[k] * by[k][j])
                                            .sum())
                    .toArray();
        }
    }

    public static void main(String[] args) throws InterruptedException, ExecutionException {
        double t = Math.toRadians(30);
        double[][] turn = {{Math.cos(t), -Math.sin(t)}, {Math.sin(t), Math.cos(t)}};
        ExecutorService pool = Executors.newWorkStealingPool();
        for (Future<double[]> f :
                pool.invokeAll(
                        Arrays.stream(turn)
                                .map(r -> new Row(r, turn))
                                .collect(Collectors.toList())))
            System.out.println(
                    Arrays.stream(f.get())
                            .mapToObj(v -> String.format("%8.4f", v))
                            .collect(Collectors.joining()));
        List<Future<Long>> hits =
                LongStream.range(0, 4)
                        .mapToObj(
                                seed ->
                                        pool.submit(
                                                () -> {
                                                    Random r = new Random(seed);
                                                    return Stream.generate(
                                                                    () ->
                                                                            Math.pow(
                                                                                            r
                                                                                                    .nextDouble(),
                                                                                            2)
                                                                                    + Math.pow(
                                                                                            r
                                                                                                    .nextDouble(),
                                                                                            2))
                                                            .limit(500)
                                                            .filter(d -> d <= 1)
                                                            .count();
                                                }))
                        .toList();
        long sum = 0;
        for (var h : hits) sum += h.get();
        System.out.println("pi is about " + 4.0 * sum / 2000);
        pool.shutdown();
    }
}
