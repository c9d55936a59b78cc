package jtvm.util;

import java.util.Arrays;
import java.util.Iterator;
import java.util.ListIterator;
import java.util.Objects;
import java.util.function.IntUnaryOperator;

/** Steps that the implementations of Collection and List share. */
public final class Lists {
    private Lists() {}

    /** Finishes Collection.toArray(T[]). */
    public static <T> T[] copyInto(Object[] elements, T[] target) {
        if (target.length < elements.length) {
            return (T[]) Arrays.copyOf(elements, elements.length, target.getClass());
        }
        System.arraycopy(elements, 0, target, 0, elements.length);
        if (target.length > elements.length) {
            target[elements.length] = null;
        }
        return target;
    }

    public static boolean removeFirstMatch(Iterator<?> cursor, Object element) {
        while (cursor.hasNext()) {
            if (Objects.equals(element, cursor.next())) {
                cursor.remove();
                return true;
            }
        }
        return false;
    }

    public static int indexOf(Object[] elements, int size, Object element) {
        for (int i = 0; i < size; i++) {
            if (Objects.equals(element, elements[i])) {
                return i;
            }
        }
        return -1;
    }

    public static <E> Iterator<E> backwards(ListIterator<E> cursor) {
        return new Iterator<E>() {
            @Override
            public boolean hasNext() {
                return cursor.hasPrevious();
            }

            @Override
            public E next() {
                return cursor.previous();
            }

            @Override
            public void remove() {
                cursor.remove();
            }
        };
    }

    /** A binary search, given how the element at an index compares with the key. */
    public static int bisect(int from, int to, IntUnaryOperator comparison) {
        int low = from;
        int high = to - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            int side = comparison.applyAsInt(middle);
            if (side == 0) {
                return middle;
            }
            if (side < 0) {
                low = middle + 1;
            } else {
                high = middle - 1;
            }
        }
        return -low - 1;
    }
}
