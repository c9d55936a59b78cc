// Interview style: four threads take turns through semaphores and call back into lambdas.
import java.util.concurrent.Semaphore;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

public class FizzBuzzThreads {
    private final int n = 16;
    private final Semaphore turns[] = {
        new Semaphore(0), new Semaphore(0), new Semaphore(0), new Semaphore(0)
    };

    static int kind(int i) {
        return (i % 3 == 0 ? 1 : 0) | (i % 5 == 0 ? 2 : 0);
    }

    void serve(int kind, IntConsumer printer) throws InterruptedException {
        for (int i = 1; i <= n; ++i) {
            if (kind(i) != kind) continue;
            turns[kind].acquire();
            printer.accept(i);
            turns[kind(i + 1)].release();
        }
    }

    @FunctionalInterface
    interface Throwing<E extends Exception> {
        void run() throws E;

        static Runnable unchecked(Throwing<?> body) {
            return () -> {
                try {
                    body.run();
                } catch (Exception e) {
                    throw new RuntimeException(e);
                }
            };
        }
    }

    public static void main(String... args) {
        var game = new FizzBuzzThreads();
        Stream.<Throwing<InterruptedException>>of(
                        () -> game.serve(0, System.out::println),
                        () -> game.serve(1, i -> System.out.println("fizz")),
                        () -> game.serve(2, i -> System.out.println("buzz")),
                        () -> game.serve(3, i -> System.out.println("fizzbuzz")))
                .map(Throwing::unchecked)
                .map(Thread::new)
                .forEach(Thread::start);
        game.turns[0].release();
    }
}
