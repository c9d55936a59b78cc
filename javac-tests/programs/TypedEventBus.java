// Listeners by event class in copy-on-write lists, delivered on a named daemon thread.
import java.util.*;
import java.util.concurrent.*;
import java.util.function.*;

public class TypedEventBus {
    interface Event {}

    record Login(String user) implements Event {}

    record Purchase(String user, long cents) implements Event {}

    private final Map<Class<? extends Event>, List<Consumer<Event>>> listeners =
            Collections.synchronizedMap(new LinkedHashMap<>());
    private final ExecutorService loop =
            Executors.newSingleThreadExecutor(
                    r -> {
                        Thread t = Executors.defaultThreadFactory().newThread(r);
                        t.setName("bus");
                        t.setDaemon(true);
                        return t;
                    });

    <E extends Event> AutoCloseable on(Class<E> type, Consumer<? super E> listener) {
        Consumer<Event> adapter = e -> listener.accept(type.cast(e));
        listeners.computeIfAbsent(type, k -> new CopyOnWriteArrayList<>()).add(adapter);
        return () -> listeners.get(type).remove(adapter);
    }

    CompletionStage<Long> post(Event e) {
        return CompletableFuture.supplyAsync(
                () -> {
                    listeners.forEach(
                            (type, list) -> {
                                if (type.isInstance(e)) list.forEach(l -> l.accept(e));
                            });
                    return e instanceof Purchase p ? p.cents() : 0L;
                },
                loop);
    }

    public static void main(String[] args) throws Exception {
        var bus = new TypedEventBus();
        bus.on(
                Event.class,
                e -> System.out.println(Thread.currentThread().getName() + " saw " + e));
        try (AutoCloseable subscription =
                bus.on(
                        Purchase.class,
                        p -> System.out.printf("%s paid %.2f%n", p.user(), p.cents() / 100d))) {
            bus.post(new Login("ann"))
                    .thenCompose(x -> bus.post(new Purchase("ann", 1999)))
                    .toCompletableFuture()
                    .join();
        }
        System.out.println(
                List.of(5L, 7L).stream()
                        .map(c -> bus.post(new Purchase("bo", c)))
                        .reduce((a, b) -> a.thenCombine(b, Long::sum))
                        .get()
                        .toCompletableFuture()
                        .get(1, TimeUnit.MINUTES));
    }
}
