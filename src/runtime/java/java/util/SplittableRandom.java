package java.util;

import java.util.random.RandomGenerator;
import jtvm.lang.Vm;

/** The SplitMix64 generator, for one thread; split gives a generator for another. */
public final class SplittableRandom implements RandomGenerator {
    private static final long GOLDEN_STEP = 0x9e3779b97f4a7c15L;
    private final long step;
    private long state;

    public SplittableRandom() {
        this(Vm.randomSeed());
    }

    public SplittableRandom(long seed) {
        this(seed, GOLDEN_STEP);
    }

    private SplittableRandom(long seed, long step) {
        state = seed;
        this.step = step;
    }

    @Override
    public long nextLong() {
        long bits = scramble(scramble(advance(), 30, 0xbf58476d1ce4e5b9L), 27, 0x94d049bb133111ebL);
        return bits ^ bits >>> 31;
    }

    @Override
    public int nextInt() {
        return (int)
                (scramble(scramble(advance(), 33, 0x62a9d9ed799705f5L), 28, 0xcb24d0a5c88c35b3L)
                        >>> 32);
    }

    public SplittableRandom split() {
        long seed = nextLong();
        long bits = scramble(scramble(advance(), 33, 0xff51afd7ed558ccdL), 33, 0xc4ceb9fe1a85ec53L);
        long odd = bits ^ bits >>> 33 | 1;
        // A step with few changes between its bits would mix badly.
        return new SplittableRandom(
                seed, Long.bitCount(odd ^ odd >>> 1) < 24 ? odd ^ 0xaaaaaaaaaaaaaaaaL : odd);
    }

    private long advance() {
        state += step;
        return state;
    }

    private static long scramble(long bits, int shift, long factor) {
        return (bits ^ bits >>> shift) * factor;
    }
}
