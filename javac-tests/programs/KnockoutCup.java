// Recursive tasks and actions in a pool of their own and in the common one.
import java.util.*;
import java.util.concurrent.*;

public class KnockoutCup {
    /** Fills in a bracket, in which the match at `slot` is between the winners at twice that and the next. */
    static class Match<T extends Comparable<? super T>> extends RecursiveAction {
        private static final long serialVersionUID = 1L;
        final T[] bracket;
        final int slot;

        Match(T[] bracket, int slot) {
            this.bracket = bracket;
            this.slot = slot;
        }

        @Override
        protected void compute() {
            if (bracket[slot] != null) return;
            invokeAll(new Match<>(bracket, 2 * slot), new Match<>(bracket, 2 * slot + 1));
            T[] rivals = Arrays.copyOfRange(bracket, 2 * slot, 2 * slot + 2);
            bracket[slot] = rivals[rivals[0].compareTo(rivals[1]) >= 0 ? 0 : 1];
        }
    }

    /** The orders in which the goals of a final score can have fallen. */
    static class Histories extends RecursiveTask<Long> {
        final int home, away;

        Histories(int home, int away) {
            this.home = home;
            this.away = away;
        }

        protected Long compute() {
            if (home < 0) throw new IllegalArgumentException();
            if (home == 0 || away == 0) return 1L;
            ForkJoinTask<Long> homeScoredLast = new Histories(home - 1, away).fork();
            long awayScoredLast = new Histories(home, away - 1).compute();
            return homeScoredLast.join() + awayScoredLast;
        }
    }

    public static void main(String[] args) throws Exception {
        Integer[] strengths = new Random(4).ints(32, 0, 100).boxed().toArray(Integer[]::new);
        Integer[] bracket = new Integer[64];
        System.arraycopy(strengths, 0, bracket, 32, 32);
        ForkJoinPool pitches = new ForkJoinPool(3);
        pitches.invoke(new Match<>(bracket, 1));
        System.out.println(Arrays.toString(bracket));

        System.out.println(pitches.submit(new Histories(6, 5)).get());
        System.out.println(ForkJoinPool.commonPool().invoke(new Histories(4, 4)) + " " + new Histories(3, 4).fork().join());
        try {
            pitches.invoke(new Histories(-1, 0));
        } catch (IllegalArgumentException e) {
            System.out.println("refused");
        }
        pitches.shutdown();
        System.out.println(pitches.awaitTermination(1, TimeUnit.MINUTES));
    }
}
