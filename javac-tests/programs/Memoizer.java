// A cache of futures, so that each value is computed once however many threads ask.
import java.math.BigInteger;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;

interface Computable<A, V> {
    V compute(A arg) throws InterruptedException;
}

public class Memoizer<A, V> implements Computable<A, V> {
    private final ConcurrentMap<A, Future<V>> cache = new ConcurrentHashMap<A, Future<V>>();
    private final Computable<A, V> inner;

    Memoizer(Computable<A, V> inner) {
        this.inner = inner;
    }

    public V compute(final A arg) throws InterruptedException {
        FutureTask<V> mine =
                new FutureTask<V>(
                        new Callable<V>() {
                            public V call() throws InterruptedException {
                                return inner.compute(arg);
                            }
                        });
        Future<V> known = cache.putIfAbsent(arg, mine);
        if (known == null) {
            known = mine;
            mine.run();
        }
        try {
            return known.get();
        } catch (ExecutionException e) {
            throw (RuntimeException) e.getCause();
        }
    }

    public static void main(String[] args) throws Exception {
        final AtomicInteger calls = new AtomicInteger();
        final Computable<String, BigInteger> cubes =
                new Memoizer<>(
                        text -> {
                            calls.incrementAndGet();
                            return new BigInteger(text).pow(3);
                        });
        ExecutorService exec = Executors.newFixedThreadPool(4);
        CompletionService<BigInteger> service = new ExecutorCompletionService<BigInteger>(exec);
        for (int i = 0; i < 12; i++) {
            final String text = "12345678901234567890".substring(i % 3);
            service.submit(() -> cubes.compute(text));
        }
        SortedSet<BigInteger> results = new TreeSet<>();
        for (int i = 0; i < 12; i++) results.add(service.take().get());
        exec.shutdown();
        System.out.println(results + " in " + calls + " calls");
    }
}
