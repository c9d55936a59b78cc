import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

// Stresses closures and small collections: a dependency graph that is walked only through higher-order methods.
public class Closures {
    static int seed = 97;

    static int next(int bound) {
        seed = seed * 1664525 + 1013904223;
        return (seed >>> 8) % bound;
    }

    static final class Bag<T> {
        private Object[] items = new Object[4];
        private int size;

        void add(T item) {
            if (size == items.length) {
                items = java.util.Arrays.copyOf(items, 2 * size);
            }
            items[size++] = item;
        }

        @SuppressWarnings("unchecked")
        T at(int place) { return (T) items[place]; }

        void each(Consumer<T> action) {
            for (int i = 0; i < size; i++) {
                action.accept(at(i));
            }
        }

        boolean any(Predicate<T> test) {
            for (int i = 0; i < size; i++) {
                if (test.test(at(i))) {
                    return true;
                }
            }
            return false;
        }

        Bag<T> select(Predicate<T> test) {
            Bag<T> chosen = new Bag<>();
            each(item -> {
                if (test.test(item)) {
                    chosen.add(item);
                }
            });
            return chosen;
        }

        <R> Bag<R> collect(Function<T, R> function) {
            Bag<R> results = new Bag<>();
            each(item -> results.add(function.apply(item)));
            return results;
        }
    }

    static final class Job {
        final int cost = 1 + next(50);
        final Bag<Job> needs = new Bag<>();
        int finish;
        boolean isLate;

        void plan(int deadline) {
            finish = cost;
            needs.each(need -> finish = Math.max(finish, need.finish + cost));
            isLate = finish > deadline && needs.any(need -> need.isLate || need.cost > 45);
        }
    }

    public static void main(String[] args) {
        Bag<Job> jobs = new Bag<>();
        for (int i = 0; i < 400; i++) {
            Job job = new Job();
            for (int count = i == 0 ? 0 : next(7); count > 0; count--) {
                job.needs.add(jobs.at(next(i)));
            }
            jobs.add(job);
        }
        long[] hash = {0};
        for (int round = 0; round < 2500; round++) {
            int deadline = 100 + round % 400;
            jobs.each(job -> job.plan(deadline));
            Bag<Bag<Job>> causes = jobs.select(job -> job.isLate).collect(job -> job.needs.select(need -> need.isLate));
            causes.each(late -> hash[0] = hash[0] * 31 + late.size);
        }
        System.out.println("late " + hash[0]);
    }
}
