package jtvm.util;

import java.util.Comparator;
import jtvm.lang.Vm;

/** The sorting algorithms behind Arrays.sort. */
public final class Sorting {
    private Sorting() {}

    private static final int SHORT_RANGE = 24;

    /** The length from which on the JDK's sort may notice that a comparator breaks its contract. */
    private static final int CHECKED_RANGE = 32;

    /** Compares by the order, or naturally if it is null. */
    public static int compare(Comparator<?> order, Object a, Object b) {
        return order == null
                ? ((Comparable<Object>) a).compareTo(b)
                : ((Comparator<Object>) order).compare(a, b);
    }

    /** A stable merge sort. */
    public static void sort(Object[] array, int from, int to, Comparator<?> order) {
        if (to - from >= CHECKED_RANGE) {
            Vm.assume("the comparisons of a long sort keep their contract");
        }
        mergeSort(
                array,
                from,
                to,
                order,
                to - from > SHORT_RANGE ? new Object[(to - from) / 2] : null);
    }

    private static void mergeSort(
            Object[] array, int from, int to, Comparator<?> order, Object[] scratch) {
        if (to - from <= SHORT_RANGE) {
            insertionSort(array, from, to, order);
            return;
        }
        int middle = (from + to) >>> 1;
        mergeSort(array, from, middle, order, scratch);
        mergeSort(array, middle, to, order, scratch);
        if (compare(order, array[middle], array[middle - 1]) >= 0) {
            return;
        }
        int count = middle - from;
        System.arraycopy(array, from, scratch, 0, count);
        int left = 0;
        int right = middle;
        int out = from;
        while (left < count && right < to) {
            array[out++] =
                    compare(order, array[right], scratch[left]) < 0
                            ? array[right++]
                            : scratch[left++];
        }
        System.arraycopy(scratch, left, array, out, count - left);
    }

    private static void insertionSort(Object[] array, int from, int to, Comparator<?> order) {
        for (int next = from + 1; next < to; next++) {
            Object element = array[next];
            int low = from;
            int high = next;
            while (low < high) {
                int middle = (low + high) >>> 1;
                if (compare(order, element, array[middle]) < 0) {
                    high = middle;
                } else {
                    low = middle + 1;
                }
            }
            System.arraycopy(array, low, array, low + 1, next - low);
            array[low] = element;
        }
    }

    /** Quicksort; its pivots are scattered so that no everyday pattern is a bad case. */
    public static void sort(int[] array, int from, int to) {
        while (to - from > SHORT_RANGE) {
            int pivot = array[pivotIndex(from, to)];
            int left = from;
            int right = to - 1;
            while (left <= right) {
                while (array[left] < pivot) {
                    left++;
                }
                while (array[right] > pivot) {
                    right--;
                }
                if (left <= right) {
                    int moved = array[left];
                    array[left++] = array[right];
                    array[right--] = moved;
                }
            }
            if (right - from < to - left) {
                sort(array, from, right + 1);
                from = left;
            } else {
                sort(array, left, to);
                to = right + 1;
            }
        }
        for (int next = from + 1; next < to; next++) {
            int element = array[next];
            int hole = next;
            for (; hole > from && array[hole - 1] > element; hole--) {
                array[hole] = array[hole - 1];
            }
            array[hole] = element;
        }
    }

    /** Quicksort; its pivots are scattered so that no everyday pattern is a bad case. */
    public static void sort(long[] array, int from, int to) {
        while (to - from > SHORT_RANGE) {
            long pivot = array[pivotIndex(from, to)];
            int left = from;
            int right = to - 1;
            while (left <= right) {
                while (array[left] < pivot) {
                    left++;
                }
                while (array[right] > pivot) {
                    right--;
                }
                if (left <= right) {
                    long moved = array[left];
                    array[left++] = array[right];
                    array[right--] = moved;
                }
            }
            if (right - from < to - left) {
                sort(array, from, right + 1);
                from = left;
            } else {
                sort(array, left, to);
                to = right + 1;
            }
        }
        for (int next = from + 1; next < to; next++) {
            long element = array[next];
            int hole = next;
            for (; hole > from && array[hole - 1] > element; hole--) {
                array[hole] = array[hole - 1];
            }
            array[hole] = element;
        }
    }

    private static int pivotIndex(int from, int to) {
        return from + (int) ((from * 31L + to) * 0x9E3779B97F4A7C15L >>> 33) % (to - from);
    }

    /** Maps the bits of a double to a long with the order of Double.compare, and back. */
    public static long orderedBits(long bits) {
        return bits ^ ((bits >> 63) >>> 1);
    }
}
