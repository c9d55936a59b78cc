package java.util.concurrent;

import java.util.Random;
import java.util.SplittableRandom;
import jtvm.lang.Vm;
import jtvm.vm.Concurrent;

/** A generator with no shared state: the VM keeps a sequence for each thread. */
@Concurrent
public class ThreadLocalRandom extends Random {
    private static final ThreadLocalRandom INSTANCE = new ThreadLocalRandom();

    private ThreadLocalRandom() {
        super(0);
    }

    public static ThreadLocalRandom current() {
        return INSTANCE;
    }

    @Override
    public void setSeed(long seed) {
        throw new UnsupportedOperationException();
    }

    @Override
    protected int next(int bits) {
        return (int) (Vm.randomSeed() >>> Long.SIZE - bits);
    }

    @Override
    public double nextGaussian() {
        return new SplittableRandom().nextGaussian();
    }
}
