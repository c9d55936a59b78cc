package java.math;

import java.util.Arrays;

/** Schoolbook arithmetic on natural numbers: arrays of 32-bit words, least first, without leading zeros. */
final class Naturals {
    static final long WORD = 0xffffffffL;

    private Naturals() {}

    static int[] trim(int[] a) {
        int length = a.length;
        while (length > 0 && a[length - 1] == 0) {
            length--;
        }
        return length == a.length ? a : Arrays.copyOf(a, length);
    }

    static long word(int[] a, int index) {
        return index >= 0 && index < a.length ? a[index] & WORD : 0;
    }

    static int bitLength(int[] a) {
        return a.length == 0 ? 0 : 32 * a.length - Integer.numberOfLeadingZeros(a[a.length - 1]);
    }

    static int compare(int[] a, int[] b) {
        if (a.length != b.length) {
            return Integer.compare(a.length, b.length);
        }
        int i = a.length - 1;
        while (i >= 0 && a[i] == b[i]) {
            i--;
        }
        return Long.compare(word(a, i), word(b, i));
    }

    /** Computes a + sign * b, which must not be negative. */
    static int[] add(int[] a, int[] b, int sign) {
        int[] sum = new int[Math.max(a.length, b.length) + 1];
        long carry = 0;
        for (int i = 0; i < sum.length; i++) {
            carry += word(a, i) + sign * word(b, i);
            sum[i] = (int) carry;
            carry >>= 32;
        }
        return trim(sum);
    }

    static int[] multiply(int[] a, int[] b) {
        int[] product = new int[a.length + b.length];
        for (int j = 0; j < b.length; j++) {
            long factor = b[j] & WORD;
            long carry = 0;
            for (int i = 0; i < a.length; i++) {
                carry += (a[i] & WORD) * factor + (product[i + j] & WORD);
                product[i + j] = (int) carry;
                carry >>>= 32;
            }
            product[a.length + j] = (int) carry;
        }
        return trim(product);
    }

    /** Shifts left, or right if the distance is negative. */
    static int[] shift(int[] a, int distance) {
        int words = distance >> 5;
        int bits = distance & 31;
        int[] result = new int[Math.max(0, a.length + words + 1)];
        for (int i = 0; i < result.length; i++) {
            result[i] = (int) (word(a, i - words) << bits | word(a, i - words - 1) >>> 32 - bits);
        }
        return trim(result);
    }

    /** The quotient and the remainder, by long division. */
    static int[][] divide(int[] a, int[] b) {
        if (compare(a, b) < 0) {
            return new int[][] {new int[0], a};
        }
        if (b.length == 1 && b[0] > 0) {
            return divide(a, b[0]);
        }
        // With the divisor's top bit set, a guess from the top words is at most two too large.
        int scale = 32 * b.length - bitLength(b);
        int[] divisor = shift(b, scale);
        int[] rest = Arrays.copyOf(shift(a, scale), a.length + 1);
        int width = divisor.length;
        int[] quotient = new int[a.length - width + 1];
        for (int at = quotient.length - 1; at >= 0; at--) {
            long guess =
                    Long.divideUnsigned(
                            word(rest, at + width) << 32 | word(rest, at + width - 1),
                            word(divisor, width - 1));
            guess = Math.min(guess, WORD);
            long top = word(rest, at + width) - subtractMultiple(rest, at, divisor, guess);
            for (; top < 0; guess--) {
                top += addBack(rest, at, divisor);
            }
            rest[at + width] = 0;
            quotient[at] = (int) guess;
        }
        return new int[][] {trim(quotient), shift(rest, -scale)};
    }

    private static int[][] divide(int[] a, int divisor) {
        int[] quotient = new int[a.length];
        long rest = 0;
        for (int i = a.length - 1; i >= 0; i--) {
            rest = rest << 32 | a[i] & WORD;
            long digit = rest / divisor;
            quotient[i] = (int) digit;
            rest -= digit * divisor;
        }
        return new int[][] {trim(quotient), trim(new int[] {(int) rest})};
    }

    private static long subtractMultiple(int[] rest, int at, int[] divisor, long factor) {
        long borrow = 0;
        for (int i = 0; i < divisor.length; i++) {
            long taken = (divisor[i] & WORD) * factor + borrow;
            long difference = (rest[at + i] & WORD) - (taken & WORD);
            rest[at + i] = (int) difference;
            borrow = (taken >>> 32) - (difference >> 32);
        }
        return borrow;
    }

    private static long addBack(int[] rest, int at, int[] divisor) {
        long carry = 0;
        for (int i = 0; i < divisor.length; i++) {
            carry += (rest[at + i] & WORD) + (divisor[i] & WORD);
            rest[at + i] = (int) carry;
            carry >>>= 32;
        }
        return carry;
    }
}
