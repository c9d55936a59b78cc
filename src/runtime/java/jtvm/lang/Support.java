package jtvm.lang;

import jtvm.vm.Hidden;

/** What compiled code and java.lang need beyond the JDK's API. */
@Hidden
public final class Support {
    private Support() {}

    /** Initialises the class, unless that has been done. */
    public static void initialize(Class<?> type) {
        ClassInit.initialize(type);
    }

    /** Creates an array of the given type, with one length for each of its first dimensions. */
    public static Object newArrays(Class<?> arrayType, int[] lengths) {
        for (int length : lengths) {
            if (length < 0) {
                throw new NegativeArraySizeException(Integer.toString(length));
            }
        }
        return newArrays(arrayType, lengths, 0);
    }

    private static Object newArrays(Class<?> arrayType, int[] lengths, int depth) {
        Class<?> elementType = Vm.componentType(arrayType);
        Object array = Vm.newArray(elementType, lengths[depth]);
        if (depth + 1 < lengths.length) {
            Object[] rows = (Object[]) array;
            for (int i = 0; i < rows.length; i++) {
                rows[i] = newArrays(elementType, lengths, depth + 1);
            }
        }
        return array;
    }

    /** The arguments of wait, sleep or join in nanoseconds, saturating. */
    public static long timeout(long millis, int nanos) {
        if (millis < 0) {
            throw new IllegalArgumentException("timeout value is negative");
        }
        if (nanos < 0 || nanos > 999_999) {
            throw new IllegalArgumentException("nanosecond timeout value out of range");
        }
        return millis >= Long.MAX_VALUE / 1_000_000 ? Long.MAX_VALUE : millis * 1_000_000 + nanos;
    }
}
