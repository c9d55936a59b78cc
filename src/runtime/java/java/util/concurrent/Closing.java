package java.util.concurrent;

import jtvm.lang.Vm;
import jtvm.vm.Concurrent;

/** How an executor service is closed. */
@Concurrent
final class Closing {
    private Closing() {}

    static void close(ExecutorService service) {
        if (service.isTerminated()) {
            return;
        }
        service.shutdown();
        boolean wasInterrupted = false;
        boolean hasEnded = false;
        while (!hasEnded) {
            try {
                hasEnded = awaitEnd(service);
            } catch (InterruptedException interrupt) {
                if (!wasInterrupted) {
                    service.shutdownNow();
                }
                wasInterrupted = true;
            }
        }
        if (wasInterrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** The library's own are awaited without a timeout, so that a wait that cannot end shows as a deadlock. */
    private static boolean awaitEnd(ExecutorService service) throws InterruptedException {
        return switch (service) {
            case ThreadPerTaskExecutor perTask -> perTask.awaitEnd(Vm.FOREVER);
            case ThreadPoolExecutor pool -> pool.termination.await() != null;
            case ForkJoinPool pool -> pool.watch(pool::isTerminated, Vm.FOREVER);
            case HiddenPool hidden -> awaitEnd(hidden.pool);
            default -> service.awaitTermination(1, TimeUnit.DAYS);
        };
    }
}
