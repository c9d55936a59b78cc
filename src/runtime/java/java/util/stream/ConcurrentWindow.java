package java.util.stream;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** The calls of {@code mapConcurrent} that are under way, each in a virtual thread, oldest first. */
final class ConcurrentWindow<R> {
    private final Deque<Call<R>> calls = new ArrayDeque<>();

    private record Call<R>(FutureTask<R> future, Thread thread) {}

    void start(Callable<R> task) {
        FutureTask<R> future = new FutureTask<>(task);
        calls.add(new Call<>(future, Thread.startVirtualThread(future)));
    }

    /**
     * Passes on the results that are ready in order, and waits for more until no more than {@code most} calls are
     * left. Returns whether more are wanted. If not, or if one fails, the other calls are ended first.
     */
    boolean deliver(int most, Gatherer.Downstream<? super R> downstream) {
        boolean goesOn = false;
        try {
            boolean isWanted = !downstream.isRejecting();
            while (isWanted && !calls.isEmpty() && (calls.size() > most || calls.getFirst().future.isDone())) {
                R result = resultOf(calls.getFirst().future);
                calls.removeFirst();
                isWanted = downstream.push(result);
            }
            goesOn = isWanted;
            return goesOn;
        } finally {
            if (!goesOn) {
                abandon();
            }
        }
    }

    private void abandon() {
        for (Call<R> call : calls) {
            call.future.cancel(true);
        }
        while (!calls.isEmpty()) {
            Thread thread = calls.removeFirst().thread;
            uninterruptibly(() -> {
                thread.join();
                return null;
            });
        }
    }

    private static <R> R resultOf(FutureTask<R> future) {
        return uninterruptibly(() -> {
            try {
                return future.get();
            } catch (ExecutionException failure) {
                Throwable cause = failure.getCause();
                throw cause instanceof RuntimeException unchecked ? unchecked : new RuntimeException(cause);
            }
        });
    }

    /** Waits again after an interrupt, and leaves the flag set afterwards. */
    private static <V> V uninterruptibly(ScopedValue.CallableOp<V, InterruptedException> wait) {
        boolean wasInterrupted = false;
        try {
            while (true) {
                try {
                    return wait.call();
                } catch (InterruptedException interrupt) {
                    wasInterrupted = true;
                }
            }
        } finally {
            if (wasInterrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
