// Threads that talk through pipes and through a publisher with back pressure.
import java.io.*;
import java.util.*;
import java.util.concurrent.*;

public class PipesAndFlows {
    public static void main(String[] args) throws Exception {
        PipedWriter writer = new PipedWriter();
        BufferedReader reader = new BufferedReader(new PipedReader(writer));
        new Thread(
                        () -> {
                            try (PrintWriter out = new PrintWriter(writer)) {
                                for (int i = 0; i < 3; i++)
                                    out.println("línea ".repeat(100 * i + 1));
                            }
                        })
                .start();
        reader.lines().forEach(line -> System.out.println(line.length()));
        PipedInputStream in = new PipedInputStream(2);
        PipedOutputStream out = new PipedOutputStream(in);
        new Thread(
                        () -> {
                            try (out) {
                                out.write(new byte[] {1, -2, 3, 4, 5});
                            } catch (IOException e) {
                                throw new UncheckedIOException(e);
                            }
                        })
                .start();
        System.out.println(Arrays.toString(in.readAllBytes()));
        CountDownLatch done = new CountDownLatch(1);
        List<Integer> all = new ArrayList<>();
        CompletableFuture<Void> consumed;
        try (SubmissionPublisher<Integer> publisher =
                new SubmissionPublisher<>(ForkJoinPool.commonPool(), 2)) {
            consumed = publisher.consume(all::add);
            publisher.subscribe(
                    new Flow.Subscriber<Integer>() {
                        Flow.Subscription subscription;

                        public void onSubscribe(Flow.Subscription s) {
                            (subscription = s).request(1);
                        }

                        public void onNext(Integer item) {
                            System.out.println("got " + item);
                            subscription.request(1);
                        }

                        public void onError(Throwable t) {
                            System.out.println(t);
                        }

                        public void onComplete() {
                            System.out.println("complete");
                            done.countDown();
                        }
                    });
            for (int i = 0; i < 6; i++) publisher.submit(i);
        }
        done.await();
        consumed.get();
        System.out.println(all);
    }
}
