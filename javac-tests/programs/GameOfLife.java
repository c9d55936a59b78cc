// Row bands stepped in lock-step behind a barrier.
import static java.lang.Math.floorMod;

import java.util.concurrent.*;
import java.util.stream.IntStream;

public class GameOfLife {
    static final int N = 6, BANDS = 3;
    static boolean[][] now = new boolean[N][N], next = new boolean[N][N];
    static int generation;

    static int neighbours(int r, int c) {
        return (int)
                IntStream.range(0, 9)
                        .filter(
                                k ->
                                        k != 4
                                                && now[floorMod(r + k / 3 - 1, N)][
                                                        floorMod(c + k % 3 - 1, N)])
                        .count();
    }

    public static void main(String[] args) {
        for (int cell : new int[] {1, 8, 12, 13, 14}) now[cell / N][cell % N] = true;
        CyclicBarrier barrier =
                new CyclicBarrier(
                        BANDS,
                        () -> {
                            var old = now;
                            now = next;
                            next = old;
                            if (++generation % 2 == 0)
                                for (boolean[] row : now) {
                                    for (boolean alive : row) System.out.print(alive ? '#' : '.');
                                    System.out.println();
                                }
                        });
        IntStream.range(0, BANDS)
                .<Runnable>mapToObj(
                        band ->
                                () -> {
                                    try {
                                        while (generation < 4) {
                                            for (int r = band; r < N; r += BANDS)
                                                for (int c = 0; c < N; c++)
                                                    next[r][c] =
                                                            switch (neighbours(r, c)) {
                                                                case 3 -> true;
                                                                case 2 -> now[r][c];
                                                                default -> false;
                                                            };
                                            barrier.await();
                                        }
                                    } catch (InterruptedException | BrokenBarrierException e) {
                                        e.printStackTrace();
                                    }
                                })
                .forEach(r -> new Thread(r).start());
    }
}
