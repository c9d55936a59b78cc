package jtvm.stream;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntBinaryOperator;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import jtvm.lang.Vm;
import jtvm.util.Sorting;

/** The parallel operations of Arrays that call the program's code. */
public final class ParallelArrays {
    /** The lengths up to which the JDK works in the calling thread. */
    private static final int SHORT_SORT = 8192;

    private static final int SHORT_PREFIX = 16;

    private ParallelArrays() {}

    /** Sorts the parts, and merges neighbours. */
    public static void sort(Object[] array, Comparator<?> order) {
        if (array.length <= SHORT_SORT) {
            Sorting.sort(array, 0, array.length, order);
            return;
        }
        assumeOwnParts();
        Parallel.Work<int[]> work =
                (from, to) -> {
                    Sorting.sort(array, (int) from, (int) to, order);
                    return new int[] {(int) from, (int) to};
                };
        Parallel.<int[]>reduce(
                0,
                array.length,
                Math.max(array.length / Parallel.parts(), SHORT_SORT),
                work,
                (lower, upper) -> merge(array, lower[0], upper[0], upper[1], order));
    }

    /** Accumulates within each part, and then adds to it the total of the parts before it. */
    public static void prefix(int[] array, IntBinaryOperator operator) {
        if (array.length <= SHORT_PREFIX) {
            accumulate(array, 0, array.length, operator);
            return;
        }
        assumeOwnParts();
        int length = Math.max(array.length / Parallel.parts(), SHORT_PREFIX);
        int parts = (array.length - 1) / length + 1;
        IntUnaryOperator end = part -> (int) Math.min((part + 1L) * length, array.length);
        IntStream.range(0, parts)
                .parallel()
                .forEach(part -> accumulate(array, part * length, end.applyAsInt(part), operator));

        int[] totals = new int[parts];
        Arrays.setAll(totals, part -> array[end.applyAsInt(part) - 1]);
        accumulate(totals, 0, parts, operator);
        IntConsumer addEarlier =
                part -> {
                    for (int i = part * length; i < end.applyAsInt(part); i++) {
                        array[i] = operator.applyAsInt(totals[part - 1], array[i]);
                    }
                };
        IntStream.range(1, parts).parallel().forEach(addEarlier);
    }

    private static void assumeOwnParts() {
        Vm.assume("nothing depends on where parallelSort and parallelPrefix divide an array");
    }

    private static void accumulate(int[] array, int from, int to, IntBinaryOperator operator) {
        for (int i = from + 1; i < to; i++) {
            array[i] = operator.applyAsInt(array[i - 1], array[i]);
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
