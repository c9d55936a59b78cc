package jtvm.stream;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import jtvm.lang.Vm;
import jtvm.util.Checks;
import jtvm.util.Sorting;

/** The parallel operations of Arrays that call the program's code. */
public final class ParallelArrays {
    /** The lengths up to which the JDK works in the calling thread. */
    private static final int SHORT_SORT = 8192;

    private static final int SHORT_PREFIX = 16;

    private ParallelArrays() {}

    /** Sorts the parts, and merges neighbours. */
    public static void sort(Object[] array, int start, int end, Comparator<?> order) {
        Checks.arrayRange(start, end, array.length);
        if (end - start <= SHORT_SORT) {
            Sorting.sort(array, start, end, order);
            return;
        }
        assumeOwnParts();
        Parallel.Work<int[]> work = (from, to) -> {
            Sorting.sort(array, (int) from, (int) to, order);
            return new int[] {(int) from, (int) to};
        };
        Parallel.<int[]>reduce(start, end, Math.max((end - start) / Parallel.parts(), SHORT_SORT), work,
                (lower, upper) -> merge(array, lower[0], upper[0], upper[1], order));
    }

    /** Combines the element at one index into the element at a later one. */
    public interface Step {
        void combine(int earlier, int at);
    }

    /**
     * Accumulates within each part, then along the parts' last elements, and then adds those to the parts after them.
     */
    public static void prefix(int from, int to, Step step) {
        if (to - from <= SHORT_PREFIX) {
            accumulate(from, to, step);
            return;
        }
        assumeOwnParts();
        int length = Math.max((to - from) / Parallel.parts(), SHORT_PREFIX);
        int parts = (to - from - 1) / length + 1;
        IntUnaryOperator start = part -> (int) Math.min(from + (long) part * length, to);
        IntStream.range(0, parts).parallel().forEach(
                part -> accumulate(start.applyAsInt(part), start.applyAsInt(part + 1), step));
        for (int part = 1; part < parts; part++) {
            step.combine(start.applyAsInt(part) - 1, start.applyAsInt(part + 1) - 1);
        }
        IntConsumer addEarlier = part -> {
            int first = start.applyAsInt(part);
            for (int at = first; at < start.applyAsInt(part + 1) - 1; at++) {
                step.combine(first - 1, at);
            }
        };
        IntStream.range(1, parts).parallel().forEach(addEarlier);
    }

    private static void assumeOwnParts() {
        Vm.assume("nothing depends on where parallelSort and parallelPrefix divide an array");
    }

    private static void accumulate(int from, int to, Step step) {
        for (int i = from + 1; i < to; i++) {
            step.combine(i - 1, i);
        }
    }

    /** Returns the bounds of the merged range. */
    private static int[] merge(Object[] array, int from, int middle, int to, Comparator<?> order) {
        Object[] lower = Arrays.copyOfRange(array, from, middle);
        int taken = 0;
        int upper = middle;
        for (int i = from; taken < lower.length; i++) {
            boolean takesUpper = upper < to && Sorting.compare(order, array[upper], lower[taken]) < 0;
            array[i] = takesUpper ? array[upper++] : lower[taken++];
        }
        return new int[] {from, to};
    }
}
