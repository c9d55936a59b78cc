package java.util.concurrent;

import jtvm.vm.Concurrent;

/** A thread of a ForkJoinPool. */
@Concurrent
public class ForkJoinWorkerThread extends Thread {
    private final ForkJoinPool pool;
    private final int index;

    /** The thread from whose lane it took its present task, or null. Guarded by the pool's gate. */
    Thread victim;

    protected ForkJoinWorkerThread(ForkJoinPool pool) {
        this(pool, pool.nextWorkerIndex());
    }

    private ForkJoinWorkerThread(ForkJoinPool pool, int index) {
        super(pool.workerName(index));
        this.pool = pool;
        this.index = index;
        setDaemon(true);
        if (pool.getUncaughtExceptionHandler() != null) {
            setUncaughtExceptionHandler(pool.getUncaughtExceptionHandler());
        }
    }

    public ForkJoinPool getPool() {
        return pool;
    }

    public int getPoolIndex() {
        return index;
    }

    protected void onStart() {}

    protected void onTermination(Throwable failure) {}

    @Override
    public void run() {
        pool.work(this);
    }
}
