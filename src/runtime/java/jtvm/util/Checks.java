package jtvm.util;

import java.util.ConcurrentModificationException;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntSupplier;

/** Argument checks of the collections, with the messages that java gives. */
public final class Checks {
    private Checks() {}

    public static <T> T present(T element) {
        if (element == null) {
            throw new NoSuchElementException();
        }
        return element;
    }

    public static void argument(boolean valid) {
        if (!valid) {
            throw new IllegalArgumentException();
        }
    }

    public static void state(boolean valid) {
        if (!valid) {
            throw new IllegalStateException();
        }
    }

    public static void more(boolean hasNext) {
        if (!hasNext) {
            throw new NoSuchElementException();
        }
    }

    public static void unchanged(int actual, int expected) {
        if (actual != expected) {
            throw new ConcurrentModificationException();
        }
    }

    /** Checks a place between elements, of which there is one more than there are elements. */
    public static void position(int index, int size) {
        if (index < 0 || index > size) {
            throw badIndex(index, size);
        }
    }

    public static IndexOutOfBoundsException badIndex(int index, int size) {
        return new IndexOutOfBoundsException("Index: " + index + ", Size: " + size);
    }

    public static void listRange(int from, int to, int size) {
        if (from < 0) {
            throw new IndexOutOfBoundsException("fromIndex = " + from);
        }
        if (to > size) {
            throw new IndexOutOfBoundsException("toIndex = " + to);
        }
        ordered(from, to);
    }

    public static void arrayRange(int from, int to, int length) {
        ordered(from, to);
        if (from < 0) {
            throw new ArrayIndexOutOfBoundsException(from);
        }
        if (to > length) {
            throw new ArrayIndexOutOfBoundsException(to);
        }
    }

    /** The function, failing fast if it changes the number. */
    public static <T, R> Function<T, R> leavingAlone(Function<T, R> function, IntSupplier version) {
        Objects.requireNonNull(function);
        return argument -> {
            int expected = version.getAsInt();
            R result = function.apply(argument);
            unchanged(version.getAsInt(), expected);
            return result;
        };
    }

    public static <T, U, R> BiFunction<T, U, R> leavingAlone(BiFunction<T, U, R> function, IntSupplier version) {
        Objects.requireNonNull(function);
        return (first, second) -> {
            int expected = version.getAsInt();
            R result = function.apply(first, second);
            unchanged(version.getAsInt(), expected);
            return result;
        };
    }

    private static void ordered(int from, int to) {
        if (from > to) {
            throw new IllegalArgumentException("fromIndex(" + from + ") > toIndex(" + to + ")");
        }
    }
}
