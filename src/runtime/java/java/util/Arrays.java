package java.util;

import java.io.Serializable;
import java.lang.reflect.Array;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntBinaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.stream.DoublePipeline;
import jtvm.stream.IntPipeline;
import jtvm.stream.LongPipeline;
import jtvm.stream.ParallelArrays;
import jtvm.stream.Pipeline;
import jtvm.util.ArrayRanges;
import jtvm.util.Checks;
import jtvm.util.Lists;
import jtvm.util.ReadOnlyCursor;
import jtvm.util.Sorting;

/** Operations on whole arrays. */
@Rules(calls = {
    @Calls(to = "asList", does = Effect.VIEW),
    @Calls(to = {"copyOf", "copyOfRange"}),
    @Calls(to = "toString", does = Effect.PRINTS),
    @Calls(to = {"equals", "hashCode", "binarySearch"}, does = Effect.COMPARES),
    @Calls(to = {"sort", "fill"}, does = {Effect.WRITES_ARGUMENTS, Effect.COMPARES}),
})
public class Arrays {
    private Arrays() {}

    @SafeVarargs
    public static <T> List<T> asList(T... array) {
        return new ArrayView<>(array);
    }

    public static void sort(int[] array, int from, int to) {
        Checks.arrayRange(from, to, array.length);
        Sorting.sort(array, from, to);
    }

    public static void sort(long[] array, int from, int to) {
        Checks.arrayRange(from, to, array.length);
        Sorting.sort(array, from, to);
    }

    public static void sort(short[] array, int from, int to) {
        Checks.arrayRange(from, to, array.length);
        int[] keys = new int[to - from];
        for (int i = from; i < to; i++) {
            keys[i - from] = array[i];
        }
        sort(keys);
        for (int i = from; i < to; i++) {
            array[i] = (short) keys[i - from];
        }
    }

    public static void sort(char[] array, int from, int to) {
        Checks.arrayRange(from, to, array.length);
        int[] keys = new int[to - from];
        for (int i = from; i < to; i++) {
            keys[i - from] = array[i];
        }
        sort(keys);
        for (int i = from; i < to; i++) {
            array[i] = (char) keys[i - from];
        }
    }

    public static void sort(byte[] array, int from, int to) {
        Checks.arrayRange(from, to, array.length);
        int[] keys = new int[to - from];
        for (int i = from; i < to; i++) {
            keys[i - from] = array[i];
        }
        sort(keys);
        for (int i = from; i < to; i++) {
            array[i] = (byte) keys[i - from];
        }
    }

    public static void sort(float[] array, int from, int to) {
        Checks.arrayRange(from, to, array.length);
        long[] keys = new long[to - from];
        for (int i = from; i < to; i++) {
            keys[i - from] = Sorting.orderedBits(Double.doubleToLongBits(array[i]));
        }
        sort(keys);
        for (int i = from; i < to; i++) {
            array[i] = (float) Double.longBitsToDouble(Sorting.orderedBits(keys[i - from]));
        }
    }

    public static void sort(double[] array, int from, int to) {
        Checks.arrayRange(from, to, array.length);
        long[] keys = new long[to - from];
        for (int i = from; i < to; i++) {
            keys[i - from] = Sorting.orderedBits(Double.doubleToLongBits(array[i]));
        }
        sort(keys);
        for (int i = from; i < to; i++) {
            array[i] = Double.longBitsToDouble(Sorting.orderedBits(keys[i - from]));
        }
    }

    public static void sort(Object[] array, int from, int to) {
        sort(array, from, to, null);
    }

    public static <T> void sort(T[] array, Comparator<? super T> order) {
        sort(array, 0, array.length, order);
    }

    public static <T> void sort(T[] array, int from, int to, Comparator<? super T> order) {
        Checks.arrayRange(from, to, array.length);
        Sorting.sort(array, from, to, order);
    }

    public static void sort(int[] array) {
        sort(array, 0, array.length);
    }

    public static void sort(long[] array) {
        sort(array, 0, array.length);
    }

    public static void sort(short[] array) {
        sort(array, 0, array.length);
    }

    public static void sort(char[] array) {
        sort(array, 0, array.length);
    }

    public static void sort(byte[] array) {
        sort(array, 0, array.length);
    }

    public static void sort(float[] array) {
        sort(array, 0, array.length);
    }

    public static void sort(double[] array) {
        sort(array, 0, array.length);
    }

    public static void sort(Object[] array) {
        sort(array, 0, array.length);
    }

    public static void parallelSort(int[] array) {
        sort(array);
    }

    public static void parallelSort(long[] array) {
        sort(array);
    }

    public static void parallelSort(double[] array) {
        sort(array);
    }

    public static <T extends Comparable<? super T>> void parallelSort(T[] array) {
        ParallelArrays.sort(array, 0, array.length, null);
    }

    public static <T> void parallelSort(T[] array, Comparator<? super T> order) {
        ParallelArrays.sort(array, 0, array.length, order);
    }

    public static int binarySearch(int[] array, int key) {
        return binarySearch(array, 0, array.length, key);
    }

    public static int binarySearch(int[] array, int from, int to, int key) {
        Checks.arrayRange(from, to, array.length);
        return Lists.bisect(from, to, i -> Integer.compare(array[i], key));
    }

    public static int binarySearch(long[] array, long key) {
        return binarySearch(array, 0, array.length, key);
    }

    public static int binarySearch(long[] array, int from, int to, long key) {
        Checks.arrayRange(from, to, array.length);
        return Lists.bisect(from, to, i -> Long.compare(array[i], key));
    }

    public static int binarySearch(short[] array, short key) {
        return binarySearch(array, 0, array.length, key);
    }

    public static int binarySearch(short[] array, int from, int to, short key) {
        Checks.arrayRange(from, to, array.length);
        return Lists.bisect(from, to, i -> Short.compare(array[i], key));
    }

    public static int binarySearch(char[] array, char key) {
        return binarySearch(array, 0, array.length, key);
    }

    public static int binarySearch(char[] array, int from, int to, char key) {
        Checks.arrayRange(from, to, array.length);
        return Lists.bisect(from, to, i -> Character.compare(array[i], key));
    }

    public static int binarySearch(byte[] array, byte key) {
        return binarySearch(array, 0, array.length, key);
    }

    public static int binarySearch(byte[] array, int from, int to, byte key) {
        Checks.arrayRange(from, to, array.length);
        return Lists.bisect(from, to, i -> Byte.compare(array[i], key));
    }

    public static int binarySearch(float[] array, float key) {
        return binarySearch(array, 0, array.length, key);
    }

    public static int binarySearch(float[] array, int from, int to, float key) {
        Checks.arrayRange(from, to, array.length);
        return Lists.bisect(from, to, i -> Float.compare(array[i], key));
    }

    public static int binarySearch(double[] array, double key) {
        return binarySearch(array, 0, array.length, key);
    }

    public static int binarySearch(double[] array, int from, int to, double key) {
        Checks.arrayRange(from, to, array.length);
        return Lists.bisect(from, to, i -> Double.compare(array[i], key));
    }

    public static int binarySearch(Object[] array, Object key) {
        return binarySearch(array, 0, array.length, key, null);
    }

    public static int binarySearch(Object[] array, int from, int to, Object key) {
        return binarySearch(array, from, to, key, null);
    }

    public static <T> int binarySearch(T[] array, T key, Comparator<? super T> order) {
        return binarySearch(array, 0, array.length, key, order);
    }

    public static <T> int binarySearch(
            T[] array, int from, int to, T key, Comparator<? super T> order) {
        Checks.arrayRange(from, to, array.length);
        return Lists.bisect(from, to, i -> Sorting.compare(order, array[i], key));
    }

    public static void fill(int[] array, int value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(int[] array, int from, int to, int value) {
        Checks.arrayRange(from, to, array.length);
        for (int i = from; i < to; i++) {
            array[i] = value;
        }
    }

    public static void fill(long[] array, long value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(long[] array, int from, int to, long value) {
        Checks.arrayRange(from, to, array.length);
        for (int i = from; i < to; i++) {
            array[i] = value;
        }
    }

    public static void fill(short[] array, short value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(short[] array, int from, int to, short value) {
        Checks.arrayRange(from, to, array.length);
        for (int i = from; i < to; i++) {
            array[i] = value;
        }
    }

    public static void fill(char[] array, char value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(char[] array, int from, int to, char value) {
        Checks.arrayRange(from, to, array.length);
        for (int i = from; i < to; i++) {
            array[i] = value;
        }
    }

    public static void fill(byte[] array, byte value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(byte[] array, int from, int to, byte value) {
        Checks.arrayRange(from, to, array.length);
        for (int i = from; i < to; i++) {
            array[i] = value;
        }
    }

    public static void fill(float[] array, float value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(float[] array, int from, int to, float value) {
        Checks.arrayRange(from, to, array.length);
        for (int i = from; i < to; i++) {
            array[i] = value;
        }
    }

    public static void fill(double[] array, double value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(double[] array, int from, int to, double value) {
        Checks.arrayRange(from, to, array.length);
        for (int i = from; i < to; i++) {
            array[i] = value;
        }
    }

    public static void fill(boolean[] array, boolean value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(boolean[] array, int from, int to, boolean value) {
        Checks.arrayRange(from, to, array.length);
        for (int i = from; i < to; i++) {
            array[i] = value;
        }
    }

    public static void fill(Object[] array, Object value) {
        fill(array, 0, array.length, value);
    }

    public static void fill(Object[] array, int from, int to, Object value) {
        Checks.arrayRange(from, to, array.length);
        for (int i = from; i < to; i++) {
            array[i] = value;
        }
    }

    public static int[] copyOf(int[] array, int length) {
        return (int[]) copy(array, array.length, 0, new int[length], length);
    }

    public static int[] copyOfRange(int[] array, int from, int to) {
        return (int[]) copy(array, array.length, from, new int[span(from, to)], to - from);
    }

    public static long[] copyOf(long[] array, int length) {
        return (long[]) copy(array, array.length, 0, new long[length], length);
    }

    public static long[] copyOfRange(long[] array, int from, int to) {
        return (long[]) copy(array, array.length, from, new long[span(from, to)], to - from);
    }

    public static short[] copyOf(short[] array, int length) {
        return (short[]) copy(array, array.length, 0, new short[length], length);
    }

    public static short[] copyOfRange(short[] array, int from, int to) {
        return (short[]) copy(array, array.length, from, new short[span(from, to)], to - from);
    }

    public static char[] copyOf(char[] array, int length) {
        return (char[]) copy(array, array.length, 0, new char[length], length);
    }

    public static char[] copyOfRange(char[] array, int from, int to) {
        return (char[]) copy(array, array.length, from, new char[span(from, to)], to - from);
    }

    public static byte[] copyOf(byte[] array, int length) {
        return (byte[]) copy(array, array.length, 0, new byte[length], length);
    }

    public static byte[] copyOfRange(byte[] array, int from, int to) {
        return (byte[]) copy(array, array.length, from, new byte[span(from, to)], to - from);
    }

    public static float[] copyOf(float[] array, int length) {
        return (float[]) copy(array, array.length, 0, new float[length], length);
    }

    public static float[] copyOfRange(float[] array, int from, int to) {
        return (float[]) copy(array, array.length, from, new float[span(from, to)], to - from);
    }

    public static double[] copyOf(double[] array, int length) {
        return (double[]) copy(array, array.length, 0, new double[length], length);
    }

    public static double[] copyOfRange(double[] array, int from, int to) {
        return (double[]) copy(array, array.length, from, new double[span(from, to)], to - from);
    }

    public static boolean[] copyOf(boolean[] array, int length) {
        return (boolean[]) copy(array, array.length, 0, new boolean[length], length);
    }

    public static boolean[] copyOfRange(boolean[] array, int from, int to) {
        return (boolean[]) copy(array, array.length, from, new boolean[span(from, to)], to - from);
    }

    public static <T> T[] copyOf(T[] array, int length) {
        return (T[]) copyOf(array, length, array.getClass());
    }

    public static <T, U> T[] copyOf(U[] array, int length, Class<? extends T[]> type) {
        return (T[])
                copy(array, array.length, 0, Vm.newArray(type.componentType(), length), length);
    }

    public static <T> T[] copyOfRange(T[] array, int from, int to) {
        return (T[])
                copy(
                        array,
                        array.length,
                        from,
                        Vm.newArray(array.getClass().componentType(), span(from, to)),
                        to - from);
    }

    private static int span(int from, int to) {
        if (from > to) {
            throw new IllegalArgumentException(from + " > " + to);
        }
        return to - from;
    }

    private static Object copy(
            Object source, int sourceLength, int from, Object target, int targetLength) {
        System.arraycopy(source, from, target, 0, Math.min(sourceLength - from, targetLength));
        return target;
    }

    public static boolean equals(int[] a, int[] b) {
        return a == b || a != null && b != null && a.length == b.length && mismatch(a, b) < 0;
    }

    public static int mismatch(int[] a, int[] b) {
        int common = Math.min(a.length, b.length);
        for (int i = 0; i < common; i++) {
            if (a[i] != b[i]) {
                return i;
            }
        }
        return a.length == b.length ? -1 : common;
    }

    public static int hashCode(int[] array) {
        if (array == null) {
            return 0;
        }
        int hash = 1;
        for (int element : array) {
            hash = 31 * hash + Integer.hashCode(element);
        }
        return hash;
    }

    public static String toString(int[] array) {
        return array == null ? "null" : listed(array.length, i -> String.valueOf(array[i]));
    }

    public static boolean equals(long[] a, long[] b) {
        return a == b || a != null && b != null && a.length == b.length && mismatch(a, b) < 0;
    }

    public static int mismatch(long[] a, long[] b) {
        int common = Math.min(a.length, b.length);
        for (int i = 0; i < common; i++) {
            if (a[i] != b[i]) {
                return i;
            }
        }
        return a.length == b.length ? -1 : common;
    }

    public static int hashCode(long[] array) {
        if (array == null) {
            return 0;
        }
        int hash = 1;
        for (long element : array) {
            hash = 31 * hash + Long.hashCode(element);
        }
        return hash;
    }

    public static String toString(long[] array) {
        return array == null ? "null" : listed(array.length, i -> String.valueOf(array[i]));
    }

    public static boolean equals(short[] a, short[] b) {
        return a == b || a != null && b != null && a.length == b.length && mismatch(a, b) < 0;
    }

    public static int mismatch(short[] a, short[] b) {
        int common = Math.min(a.length, b.length);
        for (int i = 0; i < common; i++) {
            if (a[i] != b[i]) {
                return i;
            }
        }
        return a.length == b.length ? -1 : common;
    }

    public static int hashCode(short[] array) {
        if (array == null) {
            return 0;
        }
        int hash = 1;
        for (short element : array) {
            hash = 31 * hash + Short.hashCode(element);
        }
        return hash;
    }

    public static String toString(short[] array) {
        return array == null ? "null" : listed(array.length, i -> String.valueOf(array[i]));
    }

    public static boolean equals(char[] a, char[] b) {
        return a == b || a != null && b != null && a.length == b.length && mismatch(a, b) < 0;
    }

    public static int mismatch(char[] a, char[] b) {
        int common = Math.min(a.length, b.length);
        for (int i = 0; i < common; i++) {
            if (a[i] != b[i]) {
                return i;
            }
        }
        return a.length == b.length ? -1 : common;
    }

    public static int hashCode(char[] array) {
        if (array == null) {
            return 0;
        }
        int hash = 1;
        for (char element : array) {
            hash = 31 * hash + Character.hashCode(element);
        }
        return hash;
    }

    public static String toString(char[] array) {
        return array == null ? "null" : listed(array.length, i -> String.valueOf(array[i]));
    }

    public static boolean equals(byte[] a, byte[] b) {
        return a == b || a != null && b != null && a.length == b.length && mismatch(a, b) < 0;
    }

    public static int mismatch(byte[] a, byte[] b) {
        int common = Math.min(a.length, b.length);
        for (int i = 0; i < common; i++) {
            if (a[i] != b[i]) {
                return i;
            }
        }
        return a.length == b.length ? -1 : common;
    }

    public static int hashCode(byte[] array) {
        if (array == null) {
            return 0;
        }
        int hash = 1;
        for (byte element : array) {
            hash = 31 * hash + Byte.hashCode(element);
        }
        return hash;
    }

    public static String toString(byte[] array) {
        return array == null ? "null" : listed(array.length, i -> String.valueOf(array[i]));
    }

    public static boolean equals(boolean[] a, boolean[] b) {
        return a == b || a != null && b != null && a.length == b.length && mismatch(a, b) < 0;
    }

    public static int mismatch(boolean[] a, boolean[] b) {
        int common = Math.min(a.length, b.length);
        for (int i = 0; i < common; i++) {
            if (a[i] != b[i]) {
                return i;
            }
        }
        return a.length == b.length ? -1 : common;
    }

    public static int hashCode(boolean[] array) {
        if (array == null) {
            return 0;
        }
        int hash = 1;
        for (boolean element : array) {
            hash = 31 * hash + Boolean.hashCode(element);
        }
        return hash;
    }

    public static String toString(boolean[] array) {
        return array == null ? "null" : listed(array.length, i -> String.valueOf(array[i]));
    }

    public static boolean equals(float[] a, float[] b) {
        return a == b || a != null && b != null && a.length == b.length && mismatch(a, b) < 0;
    }

    public static int mismatch(float[] a, float[] b) {
        int common = Math.min(a.length, b.length);
        for (int i = 0; i < common; i++) {
            if (Float.compare(a[i], b[i]) != 0) {
                return i;
            }
        }
        return a.length == b.length ? -1 : common;
    }

    public static int hashCode(float[] array) {
        if (array == null) {
            return 0;
        }
        int hash = 1;
        for (float element : array) {
            hash = 31 * hash + Float.hashCode(element);
        }
        return hash;
    }

    public static String toString(float[] array) {
        return array == null ? "null" : listed(array.length, i -> String.valueOf(array[i]));
    }

    public static boolean equals(double[] a, double[] b) {
        return a == b || a != null && b != null && a.length == b.length && mismatch(a, b) < 0;
    }

    public static int mismatch(double[] a, double[] b) {
        int common = Math.min(a.length, b.length);
        for (int i = 0; i < common; i++) {
            if (Double.compare(a[i], b[i]) != 0) {
                return i;
            }
        }
        return a.length == b.length ? -1 : common;
    }

    public static int hashCode(double[] array) {
        if (array == null) {
            return 0;
        }
        int hash = 1;
        for (double element : array) {
            hash = 31 * hash + Double.hashCode(element);
        }
        return hash;
    }

    public static String toString(double[] array) {
        return array == null ? "null" : listed(array.length, i -> String.valueOf(array[i]));
    }

    public static boolean equals(Object[] a, Object[] b) {
        return a == b || a != null && b != null && a.length == b.length && mismatch(a, b) < 0;
    }

    public static int mismatch(Object[] a, Object[] b) {
        int common = Math.min(a.length, b.length);
        for (int i = 0; i < common; i++) {
            if (!Objects.equals(a[i], b[i])) {
                return i;
            }
        }
        return a.length == b.length ? -1 : common;
    }

    public static int hashCode(Object[] array) {
        if (array == null) {
            return 0;
        }
        int hash = 1;
        for (Object element : array) {
            hash = 31 * hash + Objects.hashCode(element);
        }
        return hash;
    }

    public static String toString(Object[] array) {
        return array == null ? "null" : listed(array.length, i -> String.valueOf(array[i]));
    }

    public static int compare(int[] a, int[] b) {
        if (a == null || b == null) {
            return Boolean.compare(a != null, b != null);
        }
        int i = mismatch(a, b);
        return i < 0 || i == a.length || i == b.length
                ? a.length - b.length
                : Integer.compare(a[i], b[i]);
    }

    public static int compare(long[] a, long[] b) {
        if (a == null || b == null) {
            return Boolean.compare(a != null, b != null);
        }
        int i = mismatch(a, b);
        return i < 0 || i == a.length || i == b.length
                ? a.length - b.length
                : Long.compare(a[i], b[i]);
    }

    public static int compare(char[] a, char[] b) {
        if (a == null || b == null) {
            return Boolean.compare(a != null, b != null);
        }
        int i = mismatch(a, b);
        return i < 0 || i == a.length || i == b.length
                ? a.length - b.length
                : Character.compare(a[i], b[i]);
    }

    public static int compare(byte[] a, byte[] b) {
        if (a == null || b == null) {
            return Boolean.compare(a != null, b != null);
        }
        int i = mismatch(a, b);
        return i < 0 || i == a.length || i == b.length
                ? a.length - b.length
                : Byte.compare(a[i], b[i]);
    }

    public static int compare(double[] a, double[] b) {
        if (a == null || b == null) {
            return Boolean.compare(a != null, b != null);
        }
        int i = mismatch(a, b);
        return i < 0 || i == a.length || i == b.length
                ? a.length - b.length
                : Double.compare(a[i], b[i]);
    }

    public static <T extends Comparable<? super T>> int compare(T[] a, T[] b) {
        if (a == null || b == null) {
            return Boolean.compare(a != null, b != null);
        }
        Comparator<T> order = Comparator.nullsFirst(Comparator.<T>naturalOrder());
        for (int i = 0; i < Math.min(a.length, b.length); i++) {
            int side = order.compare(a[i], b[i]);
            if (side != 0) {
                return side;
            }
        }
        return a.length - b.length;
    }

    private static String listed(int length, IntFunction<String> element) {
        StringBuilder text = new StringBuilder("[");
        for (int i = 0; i < length; i++) {
            text.append(i == 0 ? "" : ", ").append(element.apply(i));
        }
        return text.append(']').toString();
    }

    public static boolean deepEquals(Object[] a, Object[] b) {
        return Objects.deepEquals(a, b);
    }

    public static int deepHashCode(Object[] array) {
        if (array == null) {
            return 0;
        }
        int hash = 1;
        for (Object element : array) {
            hash =
                    31 * hash
                            + (isArray(element)
                                    ? deepHashCode(boxed(element))
                                    : Objects.hashCode(element));
        }
        return hash;
    }

    public static String deepToString(Object[] array) {
        return deepText(array, new ArrayList<>());
    }

    private static String deepText(Object value, List<Object> enclosing) {
        if (!isArray(value)) {
            return String.valueOf(value);
        }
        if (enclosing.contains(value)) {
            return "[...]";
        }
        enclosing.add(value);
        Object[] elements = boxed(value);
        String text = listed(elements.length, i -> deepText(elements[i], enclosing));
        enclosing.remove(value);
        return text;
    }

    static boolean isArray(Object value) {
        return value != null && value.getClass().isArray();
    }

    static Object[] boxed(Object array) {
        if (array instanceof Object[] objects) {
            return objects;
        }
        Object[] boxes = new Object[Array.getLength(array)];
        setAll(boxes, i -> Array.get(array, i));
        return boxes;
    }

    public static <T> void setAll(T[] array, IntFunction<? extends T> generator) {
        for (int i = 0; i < array.length; i++) {
            array[i] = generator.apply(i);
        }
    }

    public static <T> void parallelSetAll(T[] array, IntFunction<? extends T> generator) {
        IntStream.range(0, array.length).parallel().forEach(i -> array[i] = generator.apply(i));
    }

    public static void parallelSetAll(int[] array, IntUnaryOperator generator) {
        IntStream.range(0, array.length).parallel().forEach(i -> array[i] = generator.applyAsInt(i));
    }

    public static void parallelPrefix(int[] array, IntBinaryOperator operator) {
        parallelPrefix(array, 0, array.length, operator);
    }

    public static <T> Stream<T> stream(T[] array) {
        return stream(array, 0, array.length);
    }

    public static <T> Stream<T> stream(T[] array, int from, int to) {
        Checks.arrayRange(from, to, array.length);
        return Pipeline.indexed(from, to, i -> array[(int) i]);
    }

    public static void setAll(int[] array, IntUnaryOperator generator) {
        for (int i = 0; i < array.length; i++) {
            array[i] = generator.applyAsInt(i);
        }
    }

    public static IntStream stream(int[] array) {
        return stream(array, 0, array.length);
    }

    public static IntStream stream(int[] array, int from, int to) {
        Checks.arrayRange(from, to, array.length);
        return new IntPipeline(Pipeline.indexed(from, to, i -> array[(int) i]));
    }

    public static void setAll(long[] array, IntToLongFunction generator) {
        for (int i = 0; i < array.length; i++) {
            array[i] = generator.applyAsLong(i);
        }
    }

    public static LongStream stream(long[] array) {
        return stream(array, 0, array.length);
    }

    public static LongStream stream(long[] array, int from, int to) {
        Checks.arrayRange(from, to, array.length);
        return new LongPipeline(Pipeline.indexed(from, to, i -> array[(int) i]));
    }

    public static void setAll(double[] array, IntToDoubleFunction generator) {
        for (int i = 0; i < array.length; i++) {
            array[i] = generator.applyAsDouble(i);
        }
    }

    public static DoubleStream stream(double[] array) {
        return stream(array, 0, array.length);
    }

    public static DoubleStream stream(double[] array, int from, int to) {
        Checks.arrayRange(from, to, array.length);
        return new DoublePipeline(Pipeline.indexed(from, to, i -> array[(int) i]));
    }

    /** A list of fixed size that reads and writes an array. */
    private static final class ArrayView<E> extends AbstractList<E>
            implements RandomAccess, Serializable {
        private final E[] array;

        ArrayView(E[] array) {
            this.array = Objects.requireNonNull(array);
        }

        @Override
        public int size() {
            return array.length;
        }

        @Override
        public Iterator<E> iterator() {
            return new ReadOnlyCursor<>(listIterator());
        }

        @Override
        public E get(int index) {
            return array[index];
        }

        @Override
        public E set(int index, E element) {
            E old = array[index];
            array[index] = element;
            return old;
        }

        @Override
        public Object[] toArray() {
            return copyOf(array, array.length, Object[].class);
        }

        @Override
        public void sort(Comparator<? super E> order) {
            Arrays.sort(array, order);
        }
    }

    // Ranges of two arrays

    public static boolean equals(int[] a, int aFrom, int aTo, int[] b, int bFrom, int bTo) {
        return mismatch(a, aFrom, aTo, b, bFrom, bTo) < 0;
    }

    public static int mismatch(int[] a, int aFrom, int aTo, int[] b, int bFrom, int bTo) {
        return ArrayRanges.mismatch(
                a.length, aFrom, aTo, b.length, bFrom, bTo, i -> Integer.compare(a[aFrom + i], b[bFrom + i]));
    }

    public static int compare(int[] a, int aFrom, int aTo, int[] b, int bFrom, int bTo) {
        return ArrayRanges.compare(
                a.length, aFrom, aTo, b.length, bFrom, bTo, i -> Integer.compare(a[aFrom + i], b[bFrom + i]));
    }

    public static boolean equals(long[] a, int aFrom, int aTo, long[] b, int bFrom, int bTo) {
        return mismatch(a, aFrom, aTo, b, bFrom, bTo) < 0;
    }

    public static int mismatch(long[] a, int aFrom, int aTo, long[] b, int bFrom, int bTo) {
        return ArrayRanges.mismatch(
                a.length, aFrom, aTo, b.length, bFrom, bTo, i -> Long.compare(a[aFrom + i], b[bFrom + i]));
    }

    public static int compare(long[] a, int aFrom, int aTo, long[] b, int bFrom, int bTo) {
        return ArrayRanges.compare(
                a.length, aFrom, aTo, b.length, bFrom, bTo, i -> Long.compare(a[aFrom + i], b[bFrom + i]));
    }

    public static boolean equals(short[] a, int aFrom, int aTo, short[] b, int bFrom, int bTo) {
        return mismatch(a, aFrom, aTo, b, bFrom, bTo) < 0;
    }

    public static int mismatch(short[] a, int aFrom, int aTo, short[] b, int bFrom, int bTo) {
        return ArrayRanges.mismatch(
                a.length, aFrom, aTo, b.length, bFrom, bTo, i -> Short.compare(a[aFrom + i], b[bFrom + i]));
    }

    public static int compare(short[] a, int aFrom, int aTo, short[] b, int bFrom, int bTo) {
        return ArrayRanges.compare(
                a.length, aFrom, aTo, b.length, bFrom, bTo, i -> Short.compare(a[aFrom + i], b[bFrom + i]));
    }

    public static boolean equals(char[] a, int aFrom, int aTo, char[] b, int bFrom, int bTo) {
        return mismatch(a, aFrom, aTo, b, bFrom, bTo) < 0;
    }

    public static int mismatch(char[] a, int aFrom, int aTo, char[] b, int bFrom, int bTo) {
        return ArrayRanges.mismatch(
                a.length, aFrom, aTo, b.length, bFrom, bTo, i -> Character.compare(a[aFrom + i], b[bFrom + i]));
    }

    public static int compare(char[] a, int aFrom, int aTo, char[] b, int bFrom, int bTo) {
        return ArrayRanges.compare(
                a.length, aFrom, aTo, b.length, bFrom, bTo, i -> Character.compare(a[aFrom + i], b[bFrom + i]));
    }

    public static boolean equals(byte[] a, int aFrom, int aTo, byte[] b, int bFrom, int bTo) {
        return mismatch(a, aFrom, aTo, b, bFrom, bTo) < 0;
    }

    public static int mismatch(byte[] a, int aFrom, int aTo, byte[] b, int bFrom, int bTo) {
        return ArrayRanges.mismatch(
                a.length, aFrom, aTo, b.length, bFrom, bTo, i -> Byte.compare(a[aFrom + i], b[bFrom + i]));
    }

    public static int compare(byte[] a, int aFrom, int aTo, byte[] b, int bFrom, int bTo) {
        return ArrayRanges.compare(
                a.length, aFrom, aTo, b.length, bFrom, bTo, i -> Byte.compare(a[aFrom + i], b[bFrom + i]));
    }

    public static boolean equals(float[] a, int aFrom, int aTo, float[] b, int bFrom, int bTo) {
        return mismatch(a, aFrom, aTo, b, bFrom, bTo) < 0;
    }

    public static int mismatch(float[] a, int aFrom, int aTo, float[] b, int bFrom, int bTo) {
        return ArrayRanges.mismatch(
                a.length, aFrom, aTo, b.length, bFrom, bTo, i -> Float.compare(a[aFrom + i], b[bFrom + i]));
    }

    public static int compare(float[] a, int aFrom, int aTo, float[] b, int bFrom, int bTo) {
        return ArrayRanges.compare(
                a.length, aFrom, aTo, b.length, bFrom, bTo, i -> Float.compare(a[aFrom + i], b[bFrom + i]));
    }

    public static boolean equals(double[] a, int aFrom, int aTo, double[] b, int bFrom, int bTo) {
        return mismatch(a, aFrom, aTo, b, bFrom, bTo) < 0;
    }

    public static int mismatch(double[] a, int aFrom, int aTo, double[] b, int bFrom, int bTo) {
        return ArrayRanges.mismatch(
                a.length, aFrom, aTo, b.length, bFrom, bTo, i -> Double.compare(a[aFrom + i], b[bFrom + i]));
    }

    public static int compare(double[] a, int aFrom, int aTo, double[] b, int bFrom, int bTo) {
        return ArrayRanges.compare(
                a.length, aFrom, aTo, b.length, bFrom, bTo, i -> Double.compare(a[aFrom + i], b[bFrom + i]));
    }

    public static boolean equals(boolean[] a, int aFrom, int aTo, boolean[] b, int bFrom, int bTo) {
        return mismatch(a, aFrom, aTo, b, bFrom, bTo) < 0;
    }

    public static int mismatch(boolean[] a, int aFrom, int aTo, boolean[] b, int bFrom, int bTo) {
        return ArrayRanges.mismatch(
                a.length, aFrom, aTo, b.length, bFrom, bTo, i -> Boolean.compare(a[aFrom + i], b[bFrom + i]));
    }

    public static int compare(boolean[] a, int aFrom, int aTo, boolean[] b, int bFrom, int bTo) {
        return ArrayRanges.compare(
                a.length, aFrom, aTo, b.length, bFrom, bTo, i -> Boolean.compare(a[aFrom + i], b[bFrom + i]));
    }

    public static int compare(short[] a, short[] b) {
        return a == null || b == null ? Boolean.compare(a != null, b != null) : compare(a, 0, a.length, b, 0, b.length);
    }

    public static int compare(float[] a, float[] b) {
        return a == null || b == null ? Boolean.compare(a != null, b != null) : compare(a, 0, a.length, b, 0, b.length);
    }

    public static int compare(boolean[] a, boolean[] b) {
        return a == null || b == null ? Boolean.compare(a != null, b != null) : compare(a, 0, a.length, b, 0, b.length);
    }

    public static int compareUnsigned(int[] a, int[] b) {
        return a == null || b == null ? Boolean.compare(a != null, b != null)
                                      : compareUnsigned(a, 0, a.length, b, 0, b.length);
    }

    public static int compareUnsigned(int[] a, int aFrom, int aTo, int[] b, int bFrom, int bTo) {
        return ArrayRanges.compare(
                a.length, aFrom, aTo, b.length, bFrom, bTo, i -> Integer.compareUnsigned(a[aFrom + i], b[bFrom + i]));
    }

    public static int compareUnsigned(long[] a, long[] b) {
        return a == null || b == null ? Boolean.compare(a != null, b != null)
                                      : compareUnsigned(a, 0, a.length, b, 0, b.length);
    }

    public static int compareUnsigned(long[] a, int aFrom, int aTo, long[] b, int bFrom, int bTo) {
        return ArrayRanges.compare(
                a.length, aFrom, aTo, b.length, bFrom, bTo, i -> Long.compareUnsigned(a[aFrom + i], b[bFrom + i]));
    }

    public static int compareUnsigned(short[] a, short[] b) {
        return a == null || b == null ? Boolean.compare(a != null, b != null)
                                      : compareUnsigned(a, 0, a.length, b, 0, b.length);
    }

    public static int compareUnsigned(short[] a, int aFrom, int aTo, short[] b, int bFrom, int bTo) {
        return ArrayRanges.compare(
                a.length, aFrom, aTo, b.length, bFrom, bTo, i -> Short.compareUnsigned(a[aFrom + i], b[bFrom + i]));
    }

    public static int compareUnsigned(byte[] a, byte[] b) {
        return a == null || b == null ? Boolean.compare(a != null, b != null)
                                      : compareUnsigned(a, 0, a.length, b, 0, b.length);
    }

    public static int compareUnsigned(byte[] a, int aFrom, int aTo, byte[] b, int bFrom, int bTo) {
        return ArrayRanges.compare(
                a.length, aFrom, aTo, b.length, bFrom, bTo, i -> Byte.compareUnsigned(a[aFrom + i], b[bFrom + i]));
    }

    public static boolean equals(Object[] a, int aFrom, int aTo, Object[] b, int bFrom, int bTo) {
        return mismatch(a, aFrom, aTo, b, bFrom, bTo) < 0;
    }

    public static int mismatch(Object[] a, int aFrom, int aTo, Object[] b, int bFrom, int bTo) {
        return ArrayRanges.mismatch(
                a.length, aFrom, aTo, b.length, bFrom, bTo, i -> Objects.equals(a[aFrom + i], b[bFrom + i]) ? 0 : 1);
    }

    public static <T> boolean equals(T[] a, T[] b, Comparator<? super T> order) {
        return compare(a, b, order) == 0;
    }

    public static <T> boolean equals(
            T[] a, int aFrom, int aTo, T[] b, int bFrom, int bTo, Comparator<? super T> order) {
        return mismatch(a, aFrom, aTo, b, bFrom, bTo, order) < 0;
    }

    public static <T> int mismatch(T[] a, T[] b, Comparator<? super T> order) {
        return mismatch(a, 0, a.length, b, 0, b.length, order);
    }

    public static <T> int mismatch(T[] a, int aFrom, int aTo, T[] b, int bFrom, int bTo, Comparator<? super T> order) {
        Objects.requireNonNull(order);
        return ArrayRanges.mismatch(
                a.length, aFrom, aTo, b.length, bFrom, bTo, i -> Objects.compare(a[aFrom + i], b[bFrom + i], order));
    }

    public static <T> int compare(T[] a, int aFrom, int aTo, T[] b, int bFrom, int bTo, Comparator<? super T> order) {
        Objects.requireNonNull(order);
        return ArrayRanges.compare(
                a.length, aFrom, aTo, b.length, bFrom, bTo, i -> Objects.compare(a[aFrom + i], b[bFrom + i], order));
    }

    public static <T> int compare(T[] a, T[] b, Comparator<? super T> order) {
        return a == null || b == null ? Boolean.compare(a != null, b != null)
                                      : compare(a, 0, a.length, b, 0, b.length, order);
    }

    public static <T extends Comparable<? super T>> int compare(T[] a, int aFrom, int aTo, T[] b, int bFrom, int bTo) {
        return compare(a, aFrom, aTo, b, bFrom, bTo, Comparator.nullsFirst(Comparator.<T>naturalOrder()));
    }

    public static <T, U> T[] copyOfRange(U[] array, int from, int to, Class<? extends T[]> type) {
        return copyOf(copyOfRange(array, from, to), to - from, type);
    }

    // Spliterators and parallel work

    public static <T> Spliterator<T> spliterator(T[] array) {
        return spliterator(array, 0, array.length);
    }

    public static <T> Spliterator<T> spliterator(T[] array, int from, int to) {
        return Spliterators.spliterator(array, from, to, Spliterator.ORDERED | Spliterator.IMMUTABLE);
    }

    public static <T extends Comparable<? super T>> void parallelSort(T[] array, int from, int to) {
        ParallelArrays.sort(array, from, to, null);
    }

    public static <T> void parallelSort(T[] array, int from, int to, Comparator<? super T> order) {
        ParallelArrays.sort(array, from, to, order);
    }

    public static <T> void parallelPrefix(T[] array, BinaryOperator<T> operator) {
        parallelPrefix(array, 0, array.length, operator);
    }

    public static <T> void parallelPrefix(T[] array, int from, int to, BinaryOperator<T> operator) {
        Objects.requireNonNull(operator);
        Checks.arrayRange(from, to, array.length);
        ParallelArrays.prefix(from, to, (earlier, at) -> array[at] = operator.apply(array[earlier], array[at]));
    }

    public static Spliterator.OfInt spliterator(int[] array) {
        return spliterator(array, 0, array.length);
    }

    public static Spliterator.OfInt spliterator(int[] array, int from, int to) {
        return Spliterators.spliterator(array, from, to, Spliterator.ORDERED | Spliterator.IMMUTABLE);
    }

    public static void parallelPrefix(int[] array, int from, int to, IntBinaryOperator operator) {
        Objects.requireNonNull(operator);
        Checks.arrayRange(from, to, array.length);
        ParallelArrays.prefix(from, to, (earlier, at) -> array[at] = operator.applyAsInt(array[earlier], array[at]));
    }

    public static Spliterator.OfLong spliterator(long[] array) {
        return spliterator(array, 0, array.length);
    }

    public static Spliterator.OfLong spliterator(long[] array, int from, int to) {
        return Spliterators.spliterator(array, from, to, Spliterator.ORDERED | Spliterator.IMMUTABLE);
    }

    public static void parallelPrefix(long[] array, int from, int to, LongBinaryOperator operator) {
        Objects.requireNonNull(operator);
        Checks.arrayRange(from, to, array.length);
        ParallelArrays.prefix(from, to, (earlier, at) -> array[at] = operator.applyAsLong(array[earlier], array[at]));
    }

    public static Spliterator.OfDouble spliterator(double[] array) {
        return spliterator(array, 0, array.length);
    }

    public static Spliterator.OfDouble spliterator(double[] array, int from, int to) {
        return Spliterators.spliterator(array, from, to, Spliterator.ORDERED | Spliterator.IMMUTABLE);
    }

    public static void parallelPrefix(double[] array, int from, int to, DoubleBinaryOperator operator) {
        Objects.requireNonNull(operator);
        Checks.arrayRange(from, to, array.length);
        ParallelArrays.prefix(from, to, (earlier, at) -> array[at] = operator.applyAsDouble(array[earlier], array[at]));
    }

    public static void parallelPrefix(long[] array, LongBinaryOperator operator) {
        parallelPrefix(array, 0, array.length, operator);
    }

    public static void parallelSetAll(long[] array, IntToLongFunction generator) {
        Objects.requireNonNull(generator);
        IntStream.range(0, array.length).parallel().forEach(i -> array[i] = generator.applyAsLong(i));
    }

    public static void parallelPrefix(double[] array, DoubleBinaryOperator operator) {
        parallelPrefix(array, 0, array.length, operator);
    }

    public static void parallelSetAll(double[] array, IntToDoubleFunction generator) {
        Objects.requireNonNull(generator);
        IntStream.range(0, array.length).parallel().forEach(i -> array[i] = generator.applyAsDouble(i));
    }

    public static void parallelSort(short[] array) {
        sort(array);
    }

    public static void parallelSort(char[] array) {
        sort(array);
    }

    public static void parallelSort(byte[] array) {
        sort(array);
    }

    public static void parallelSort(float[] array) {
        sort(array);
    }

    public static void parallelSort(int[] array, int from, int to) {
        sort(array, from, to);
    }

    public static void parallelSort(long[] array, int from, int to) {
        sort(array, from, to);
    }

    public static void parallelSort(short[] array, int from, int to) {
        sort(array, from, to);
    }

    public static void parallelSort(char[] array, int from, int to) {
        sort(array, from, to);
    }

    public static void parallelSort(byte[] array, int from, int to) {
        sort(array, from, to);
    }

    public static void parallelSort(float[] array, int from, int to) {
        sort(array, from, to);
    }

    public static void parallelSort(double[] array, int from, int to) {
        sort(array, from, to);
    }
}
