// Recursive tasks and actions in a pool of their own and in the common one.
import java.util.*;
import java.util.concurrent.*;

public class ForkJoinMergeSort {
    static class Sort<T extends Comparable<? super T>> extends RecursiveAction {
        private static final long serialVersionUID = 1L;
        final T[] a;
        final int lo, hi;

        Sort(T[] a, int lo, int hi) {
            this.a = a;
            this.lo = lo;
            this.hi = hi;
        }

        @Override
        protected void compute() {
            if (hi - lo < 2) return;
            int mid = (lo + hi) >>> 1;
            invokeAll(new Sort<>(a, lo, mid), new Sort<>(a, mid, hi));
            T[] left = Arrays.copyOfRange(a, lo, mid);
            for (int i = 0, j = mid, k = lo; i < left.length; k++)
                a[k] = (j == hi || left[i].compareTo(a[j]) <= 0) ? left[i++] : a[j++];
        }
    }

    static class Fib extends RecursiveTask<Long> {
        final int n;

        Fib(int n) {
            this.n = n;
        }

        protected Long compute() {
            if (n < 0) throw new IllegalArgumentException();
            if (n <= 1) return (long) n;
            Fib f1 = new Fib(n - 1);
            f1.fork();
            return new Fib(n - 2).compute() + f1.join();
        }
    }

    public static void main(String[] args) throws Exception {
        Integer[] data = new Random(4).ints(40, 0, 100).boxed().toArray(Integer[]::new);
        ForkJoinPool pool = new ForkJoinPool(3);
        pool.invoke(new Sort<>(data, 0, data.length));
        System.out.println(Arrays.toString(data));
        System.out.println(
                pool.submit(new Fib(14)).get()
                        + " "
                        + ForkJoinPool.commonPool().invoke(new Fib(10))
                        + " "
                        + new Fib(9).fork().join());
        try {
            pool.invoke(new Fib(-1));
        } catch (IllegalArgumentException e) {
            System.out.println("refused");
        }
        pool.shutdown();
        System.out.println(pool.awaitTermination(1, TimeUnit.MINUTES));
    }
}
