package java.util.concurrent;

import java.util.List;
import java.util.Objects;
import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.sync.Waits;
import jtvm.vm.Concurrent;

/** Starts a new thread for each task. What the tasks did happens before its termination. */
@Concurrent
final class ThreadPerTaskExecutor extends AbstractExecutorService {
    private final ThreadFactory factory;

    /** Guards all that follows. */
    private final Gate gate = new Gate(this);

    private final Crew crew = new Crew();
    private boolean shutDown;

    ThreadPerTaskExecutor(ThreadFactory factory) {
        this.factory = Objects.requireNonNull(factory);
    }

    @Override
    public void execute(Runnable task) {
        Job job = new Job(Objects.requireNonNull(task));
        Crew.hire(job, factory);
        synchronized (gate) {
            if (shutDown) {
                throw new RejectedExecutionException();
            }
            crew.add(job);
        }
        try {
            job.thread.start();
        } catch (RuntimeException | Error failure) {
            job.leave();
            throw failure;
        }
    }

    @Override
    public void shutdown() {
        synchronized (gate) {
            shutDown = true;
            announceEnd();
        }
    }

    @Override
    public List<Runnable> shutdownNow() {
        List<Thread> threads;
        synchronized (gate) {
            shutdown();
            threads = crew.threads();
        }
        for (Thread thread : threads) {
            thread.interrupt();
        }
        return List.of();
    }

    @Override
    public boolean isShutdown() {
        synchronized (gate) {
            return shutDown;
        }
    }

    @Override
    public boolean isTerminated() {
        synchronized (gate) {
            boolean hasEnded = shutDown && crew.isEmpty();
            if (hasEnded) {
                Vm.acquire(gate);
            }
            return hasEnded;
        }
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        return awaitEnd(Waits.nanos(timeout, unit));
    }

    boolean awaitEnd(long nanos) throws InterruptedException {
        synchronized (gate) {
            while (!isTerminated() && nanos != 0) {
                try {
                    nanos = gate.await(nanos);
                } catch (InterruptedException interrupt) {
                    Waits.throwUnlessOvertaken(interrupt, isTerminated());
                }
            }
            return isTerminated();
        }
    }

    private void announceEnd() {
        if (shutDown && crew.isEmpty()) {
            gate.notifyAll();
        }
    }

    private final class Job extends Crew.Member {
        private final Runnable task;

        Job(Runnable task) {
            this.task = task;
        }

        @Override
        public void run() {
            try {
                task.run();
            } finally {
                leave();
            }
        }

        void leave() {
            synchronized (gate) {
                crew.remove(this);
                Vm.release(gate);
                announceEnd();
            }
        }
    }
}
