import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadFactory;

/**
 * A few threads that each do a few operations on shared objects. It runs on the JDK and on jtvm alike.
 *
 * <p>Its result lists what each operation returned or threw, or that its thread is stuck.
 */
abstract class Client {
    /** Longer than the patience that jtvm is given, so that it runs out only when nothing else can happen. */
    static final long FOR_EVER_MILLIS = 86_400_000;

    static final ThreadFactory DAEMONS = task -> daemon(task);

    /** Delays the caller on the JDK, to bring out rare orders. It must leave the permit and the interrupt flag as they are. */
    static Runnable jitter = () -> {};

    final List<Thread> threads = new ArrayList<>();
    private final List<List<String>> results = new ArrayList<>();
    private final StringBuffer notes = new StringBuffer();

    /** What the shared objects hold once every thread has ended. */
    abstract Object finish() throws Exception;

    /** Lets the threads of any pool end. */
    abstract void close();

    static Thread daemon(Runnable task) {
        Thread thread = new Thread(task);
        thread.setDaemon(true);
        return thread;
    }

    static void pause() {
        jitter.run();
    }

    final void thread(Callable<?>... operations) {
        List<String> own = new ArrayList<>();
        results.add(own);
        threads.add(
                daemon(
                        () -> {
                            for (Callable<?> operation : operations) {
                                pause();
                                own.add(attempt(operation));
                            }
                        }));
    }

    /** The number of the calling thread, or "p" for one of a pool. */
    final String who() {
        int index = threads.indexOf(Thread.currentThread());
        return index < 0 ? "p" : Integer.toString(index);
    }

    /** Records that a callback ran, and in which thread. */
    final <T> T note(T value) {
        pause();
        notes.append(value + "@" + who() + " ");
        pause();
        return value;
    }

    /** An object whose text shows whether the monitor was held while it was asked for. */
    static Object probe(Object monitor) {
        return new Object() {
            @Override
            public String toString() {
                pause();
                return Thread.holdsLock(monitor) ? "held" : "free";
            }
        };
    }

    static List<Object> walk(Iterable<?> elements) {
        List<Object> seen = new ArrayList<>();
        for (Object element : elements) {
            seen.add(String.valueOf(element));
            pause();
        }
        return seen;
    }

    static List<Object> visit(Iterable<?> elements) {
        List<Object> seen = new ArrayList<>();
        elements.forEach(
                element -> {
                    seen.add(String.valueOf(element));
                    pause();
                });
        return seen;
    }

    static <T> T fail() {
        throw new IllegalStateException();
    }

    final void start() {
        for (Thread thread : threads) {
            thread.start();
        }
    }

    final String result() {
        List<String> parts = new ArrayList<>();
        for (int i = 0; i < threads.size(); i++) {
            parts.add(threads.get(i).isAlive() ? "stuck" : results.get(i).toString());
        }
        if (!parts.contains("stuck")) {
            parts.add(attempt(this::finish));
            parts.add(notes.toString());
        }
        return String.join(" | ", parts).trim();
    }

    /** What jtvm explores. */
    final void runOnce() throws InterruptedException {
        start();
        for (Thread thread : threads) {
            thread.join(FOR_EVER_MILLIS);
        }
        System.out.print(result());
    }

    private static String attempt(Callable<?> operation) {
        try {
            return String.valueOf(operation.call());
        } catch (Exception failure) {
            return failure.getClass().getSimpleName();
        }
    }
}
