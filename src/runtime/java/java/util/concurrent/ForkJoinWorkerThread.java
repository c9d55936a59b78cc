package java.util.concurrent;

import jtvm.vm.Concurrent;

/** A thread of a ForkJoinPool. */
@Concurrent
public class ForkJoinWorkerThread extends Thread {
    private final ForkJoinPool pool;
    private final int index;

    /** The thread from whose lane it took its present task, or null. Guarded by the pool's gate. */
    Thread victim;

    ForkJoinWorkerThread(ForkJoinPool pool, int index, String name) {
        super(name);
        this.pool = pool;
        this.index = index;
        setDaemon(true);
    }

    public ForkJoinPool getPool() {
        return pool;
    }

    public int getPoolIndex() {
        return index;
    }

    @Override
    public void run() {
        pool.work();
    }
}
