package jtvm.sync;

import java.util.List;
import jtvm.lang.Vm;
import jtvm.vm.Concurrent;

/** A re-entrant lock with one writer or many readers. Readers are not ordered with each other. */
@Concurrent
public final class ReadWriteMutex extends Mutex {
    /** The request for a read hold. */
    public static final int READ = -1;

    /** One entry for each read hold; also the key of the edges from readers to writers. */
    private final Line<Thread> readers = new Line<>();

    private final Line<Thread> waitingWriters = new Line<>();

    public ReadWriteMutex(Object subject, boolean fair) {
        super(subject, fair);
    }

    @Override
    protected boolean tryTake(Thread thread, int request) {
        if (request != READ) {
            if (gate.owner != thread && !readers.isEmpty() || !super.tryTake(thread, request)) {
                return false;
            }
            Vm.acquire(readers);
            return true;
        }
        if (holds > 0 && gate.owner != thread) {
            return false;
        }
        readers.add(thread);
        Vm.acquire(gate);
        return true;
    }

    /** Even without fairness a new reader queues if a writer is next, unless it comes while that is still joining. */
    @Override
    protected boolean mustQueue(Thread thread, int request) {
        if (gate.owner == thread || request == READ && readers.count(thread) > 0) {
            return false;
        }
        return fair || request == READ && firstWaiter() == waitingWriters.first() && !overtakesWriter();
    }

    /** Only a program that has asked about the queue can tell that from a writer which has not come yet. */
    private boolean overtakesWriter() {
        return wasInspected && Vm.choose(2) == 1;
    }

    @Override
    protected void noteWaiter(Thread thread, int request, boolean waits) {
        if (request == READ) {
            return;
        }
        if (waits) {
            waitingWriters.add(thread);
        } else {
            waitingWriters.remove(thread);
        }
    }

    @Override
    protected boolean anyWaiterWillDo() {
        return false;
    }

    public void unlockRead() {
        synchronized (gate) {
            if (!readers.remove(Thread.currentThread())) {
                throw new IllegalMonitorStateException(
                        "attempt to unlock read lock, not locked by current thread");
            }
            Vm.release(readers);
            if (readers.isEmpty()) {
                wake();
            }
        }
    }

    public int writeCount() {
        synchronized (gate) {
            return holds;
        }
    }

    public int readCount() {
        synchronized (gate) {
            return readers.toList().size();
        }
    }

    public int readHoldCount() {
        synchronized (gate) {
            return readers.count(Thread.currentThread());
        }
    }

    public List<Thread> queued(boolean writers) {
        synchronized (gate) {
            List<Thread> threads = queued();
            threads.removeIf(thread -> waitingWriters.count(thread) > 0 != writers);
            return threads;
        }
    }
}
