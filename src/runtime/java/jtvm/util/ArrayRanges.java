package jtvm.util;

import java.util.function.IntUnaryOperator;

/** Compares ranges of two arrays of any type, given how the elements at one distance from their starts compare. */
public final class ArrayRanges {
    private ArrayRanges() {}

    public static int mismatch(
            int aLength, int aFrom, int aTo, int bLength, int bFrom, int bTo, IntUnaryOperator comparison) {
        int common = common(aLength, aFrom, aTo, bLength, bFrom, bTo);
        for (int i = 0; i < common; i++) {
            if (comparison.applyAsInt(i) != 0) {
                return i;
            }
        }
        return aTo - aFrom == bTo - bFrom ? -1 : common;
    }

    public static int compare(
            int aLength, int aFrom, int aTo, int bLength, int bFrom, int bTo, IntUnaryOperator comparison) {
        int common = common(aLength, aFrom, aTo, bLength, bFrom, bTo);
        for (int i = 0; i < common; i++) {
            int side = comparison.applyAsInt(i);
            if (side != 0) {
                return side;
            }
        }
        return (aTo - aFrom) - (bTo - bFrom);
    }

    private static int common(int aLength, int aFrom, int aTo, int bLength, int bFrom, int bTo) {
        Checks.arrayRange(aFrom, aTo, aLength);
        Checks.arrayRange(bFrom, bTo, bLength);
        return Math.min(aTo - aFrom, bTo - bFrom);
    }
}
