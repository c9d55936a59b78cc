package jtvm.util;

import java.util.ConcurrentModificationException;
import java.util.NoSuchElementException;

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

    private static void ordered(int from, int to) {
        if (from > to) {
            throw new IllegalArgumentException("fromIndex(" + from + ") > toIndex(" + to + ")");
        }
    }
}
