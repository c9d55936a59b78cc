package java.util;

import java.io.Serializable;
import java.util.random.RandomGenerator;
import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.util.Draws;

/** The linear congruential generator that the API specifies. */
@Rules(calls = {
    @Calls(to = {"<init>", "nextInt", "nextLong", "nextDouble", "nextBoolean", "nextFloat", "nextGaussian"},
        does = Effect.WRITES),
})
public class Random implements RandomGenerator, Serializable {
    private static final long MULTIPLIER = 0x5DEECE66DL;
    private static final long STATE_MASK = (1L << 48) - 1;
    private volatile long state;

    /** The second value of the last pair of Gaussians, or NaN. */
    private double spareGaussian = Double.NaN;

    public Random() {
        this(Vm.randomSeed());
    }

    public Random(long seed) {
        state = (seed ^ MULTIPLIER) & STATE_MASK;
    }

    public synchronized void setSeed(long seed) {
        state = (seed ^ MULTIPLIER) & STATE_MASK;
        spareGaussian = Double.NaN;
    }

    protected int next(int bits) {
        while (true) {
            long old = state;
            long advanced = (old * MULTIPLIER + 11) & STATE_MASK;
            if (Vm.compareAndSet(this.state, old, advanced)) {
                return (int) (advanced >>> 48 - bits);
            }
        }
    }

    @Override
    public int nextInt() {
        return next(32);
    }

    @Override
    public int nextInt(int bound) {
        Draws.positive(bound);
        int draw = next(31);
        if ((bound & bound - 1) == 0) {
            return (int) ((long) bound * draw >> 31);
        }
        while (draw - draw % bound + bound - 1 < 0) {
            draw = next(31);
        }
        return draw % bound;
    }

    @Override
    public long nextLong() {
        return ((long) next(32) << 32) + next(32);
    }

    @Override
    public boolean nextBoolean() {
        return next(1) != 0;
    }

    @Override
    public float nextFloat() {
        return next(24) / (float) (1 << 24);
    }

    @Override
    public double nextDouble() {
        return (((long) next(26) << 27) + next(27)) / (double) (1L << 53);
    }

    public void nextBytes(byte[] target) {
        int bits = 0;
        for (int i = 0; i < target.length; i++) {
            bits = i % 4 == 0 ? nextInt() : bits >> 8;
            target[i] = (byte) bits;
        }
    }

    @Override
    public synchronized double nextGaussian() {
        double spare = spareGaussian;
        spareGaussian = Double.NaN;
        while (Double.isNaN(spare)) {
            double x = 2 * nextDouble() - 1;
            double y = 2 * nextDouble() - 1;
            double square = x * x + y * y;
            if (square < 1 && square != 0) {
                double scale = Math.sqrt(-2 * StrictMath.log(square) / square);
                spareGaussian = y * scale;
                return x * scale;
            }
        }
        return spare;
    }
}
