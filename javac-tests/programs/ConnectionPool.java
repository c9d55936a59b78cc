// A generic pool with leases, a semaphore, timeouts and cancellation.
import java.util.*;
import java.util.concurrent.*;
import java.util.function.*;

public class ConnectionPool<T> {
    private final Semaphore free;
    private final Deque<T> idle = new ConcurrentLinkedDeque<>();

    ConnectionPool(int size, IntFunction<? extends T> factory) {
        free = new Semaphore(size, true);
        while (size-- > 0) idle.push(factory.apply(size));
    }

    final class Lease implements java.io.Closeable {
        final T resource = idle.pop();

        @Override
        public void close() {
            idle.addLast(resource);
            free.release();
        }
    }

    Lease lease(long millis) throws InterruptedException, TimeoutException {
        if (!free.tryAcquire(millis, TimeUnit.MILLISECONDS))
            throw new TimeoutException("none in " + millis + " ms");
        return this.new Lease();
    }

    public static void main(String[] args) throws Exception {
        ConnectionPool<CharSequence> pool = new ConnectionPool<>(2, "db%d"::formatted);
        ExecutorService clients = Executors.newFixedThreadPool(2);
        try (ConnectionPool<CharSequence>.Lease a = pool.lease(1);
                var b = pool.lease(1)) {
            System.out.println(a.resource + " " + b.resource);
            try {
                clients.submit(() -> pool.lease(20)).get();
            } catch (ExecutionException e) {
                System.out.println(e.getCause());
            }
            Future<?> patient = clients.submit(() -> pool.lease(Long.MAX_VALUE));
            while (!pool.free.hasQueuedThreads()) Thread.onSpinWait();
            System.out.println(patient.cancel(true) + " " + patient.isDone());
            clients.shutdown();
            clients.awaitTermination(Long.MAX_VALUE, TimeUnit.DAYS);
        }
        System.out.println(pool.idle + " " + pool.free.availablePermits());
    }
}
