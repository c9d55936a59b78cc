package jtvm.util;

/** Argument checks of the random generators. */
public final class Draws {
    public static final String OTHER_GAUSSIANS = "nothing depends on which numbers nextGaussian gives";

    private Draws() {}

    public static long positive(long bound) {
        if (bound <= 0) {
            throw new IllegalArgumentException("bound must be positive");
        }
        return bound;
    }

    public static void checkRange(boolean valid) {
        if (!valid) {
            throw new IllegalArgumentException("bound must be greater than origin");
        }
    }
}
