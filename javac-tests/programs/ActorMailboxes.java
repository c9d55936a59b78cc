// Actors with sealed messages and priority mailboxes.
import java.util.*;
import java.util.concurrent.*;

public class ActorMailboxes {
    sealed interface Message permits Add, Get, Stop {
        default int rank() {
            return 0;
        }
    }

    record Add(String key, int... amounts) implements Message {}

    record Get(CompletableFuture<? super Map<String, Integer>> reply) implements Message {
        public int rank() {
            return 1;
        }
    }

    enum Stop implements Message {
        NOW;

        public int rank() {
            return 2;
        }
    }

    abstract static class Actor<M extends Message> implements Runnable, AutoCloseable {
        final BlockingQueue<M> mailbox =
                new PriorityBlockingQueue<>(4, Comparator.comparingInt(Message::rank));
        final Thread thread = new Thread(this);

        abstract boolean receive(M message);

        public final void run() {
            try {
                while (receive(mailbox.take()))
                    ;
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }

        public void close() throws InterruptedException {
            thread.join();
            System.out.println("closed");
        }
    }

    public static void main(String[] args) throws Exception {
        var reply = new CompletableFuture<Object>();
        try (var counter =
                new Actor<Message>() {
                    final Map<String, Integer> totals = new TreeMap<>(Comparator.reverseOrder());

                    boolean receive(Message m) {
                        if (m instanceof Add add && add.amounts().length > 0)
                            totals.merge(
                                    add.key(), Arrays.stream(add.amounts()).sum(), Integer::sum);
                        else if (m instanceof Get get) get.reply().complete(totals);
                        return m != Stop.NOW;
                    }
                }) {
            Collections.addAll(
                    counter.mailbox,
                    Stop.NOW,
                    new Get(reply),
                    new Add("a", 1, 2),
                    new Add("b"),
                    new Add("c", 4),
                    new Add("a", 5));
            counter.thread.start();
            System.out.println(reply.get());
        }
    }
}
