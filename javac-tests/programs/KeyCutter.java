// Twelve guests ask for the keys of three rooms. All run the one FutureTask of their room, and it cuts one key.
import java.math.BigInteger;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;

interface Workshop<Order, Product> {
    Product make(Order order) throws Exception;
}

public class KeyCutter {
    static final ConcurrentMap<String, FutureTask<BigInteger>> orders = new ConcurrentHashMap<String, FutureTask<BigInteger>>();

    static <O, P> FutureTask<P> ticket(final Workshop<O, P> workshop, final O order) {
        return new FutureTask<P>(new Callable<P>() {
            public P call() throws Exception {
                return workshop.make(order);
            }
        });
    }

    public static void main(String[] args) throws Exception {
        final AtomicInteger cuts = new AtomicInteger();
        final Workshop<String, BigInteger> cutter = room -> {
            cuts.incrementAndGet();
            return new BigInteger("9081726354" + room + "5463728190").pow(3);
        };
        ExecutorService lobby = Executors.newFixedThreadPool(4);
        CompletionService<BigInteger> guests = new ExecutorCompletionService<BigInteger>(lobby);
        for (int guest = 0; guest < 12; guest++) {
            final String room = "40" + guest % 3;
            guests.submit(() -> {
                orders.putIfAbsent(room, ticket(cutter, room));
                // Running a task that has been started before does nothing.
                orders.get(room).run();
                return orders.get(room).get();
            });
        }
        SortedSet<BigInteger> keys = new TreeSet<>();
        for (int guest = 0; guest < 12; guest++) keys.add(guests.take().get());
        lobby.shutdown();
        System.out.println(keys + " in " + cuts + " cuts");
    }
}
