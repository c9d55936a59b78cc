import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ThreadLocalRandom;

/** {@code Stress ROUNDS CLASS...} runs each client many times, and prints a line "CLASS TAB RESULT" for each result. */
public final class Stress {
    /** After this long a round is set aside. It counts as a hang if it is still stuck when all the others are over. */
    private static final long SUSPICION_MILLIS = 15;

    private static final long CONFIRMATION_MILLIS = 1500;
    private static final long LONGEST_ROUND_MILLIS = 5000;

    /** Stuck threads stay for ever, so a client is given up after so many such rounds. */
    private static final int MOST_SUSPECTS = 6;

    private static final int LONGEST_SPIN_BITS = 17;
    private static final int MOST_OVERTAKINGS = 4;

    /** Guards the number of threads that let others pass, and of the pauses made meanwhile. */
    private static final Object TURN = new Object();

    private static volatile int waiting;
    private static long passed;

    private enum Ending {
        ENDED,
        BLOCKED,
        SPINNING
    }

    public static void main(String[] arguments) throws Exception {
        Client.jitter = Stress::jitter;
        Set<String> lines = new TreeSet<>();
        List<Client> suspects = new ArrayList<>();
        for (int i = 1; i < arguments.length; i++) {
            int most = suspects.size() + MOST_SUSPECTS;
            for (int round = 0; round < Integer.parseInt(arguments[0]) && suspects.size() < most; round++) {
                Client client = (Client) Class.forName(arguments[i]).getDeclaredConstructor().newInstance();
                switch (run(client)) {
                    case ENDED -> {
                        lines.add(line(client));
                        client.close();
                    }
                    case BLOCKED -> suspects.add(client);
                    case SPINNING -> {
                        lines.add(arguments[i] + "\tspins");
                        client.threads.forEach(Thread::interrupt);
                        most = 0;
                    }
                }
            }
        }
        Thread.sleep(suspects.isEmpty() ? 0 : CONFIRMATION_MILLIS);
        for (Client client : suspects) {
            lines.add(line(client));
        }
        lines.forEach(System.out::println);
        System.exit(0);
    }

    private static String line(Client client) {
        return client.getClass().getName() + "\t" + client.result();
    }

    private static Ending run(Client client) throws InterruptedException {
        long deadline = System.currentTimeMillis() + LONGEST_ROUND_MILLIS;
        client.start();
        for (Thread thread : client.threads) {
            do {
                if (System.currentTimeMillis() > deadline) {
                    return Ending.SPINNING;
                }
                thread.join(SUSPICION_MILLIS);
            } while (thread.isAlive() && client.threads.stream().anyMatch(Stress::isRunning));
            if (thread.isAlive()) {
                return Ending.BLOCKED;
            }
        }
        return Ending.ENDED;
    }

    /** Mostly does nothing, but may spin for a time whose logarithm is uniform, or let other threads go ahead. */
    private static void jitter() {
        if (waiting > 0) {
            synchronized (TURN) {
                passed++;
                TURN.notifyAll();
            }
        }
        ThreadLocalRandom random = ThreadLocalRandom.current();
        switch (random.nextInt(8)) {
            case 0, 1 -> letPass(1 + random.nextInt(MOST_OVERTAKINGS));
            case 2 -> Thread.yield();
            case 3 -> spin(1L << random.nextInt(LONGEST_SPIN_BITS));
            default -> {}
        }
    }

    private static void spin(long nanos) {
        long end = System.nanoTime() + nanos;
        while (System.nanoTime() < end) {
            Thread.onSpinWait();
        }
    }

    /** Waits until other threads have paused so often, or none does for a millisecond. It works on one core too. */
    private static void letPass(int count) {
        synchronized (TURN) {
            waiting++;
            try {
                long target = passed + count;
                long before;
                do {
                    before = passed;
                    TURN.wait(1);
                } while (passed != before && passed < target);
            } catch (InterruptedException interrupt) {
                Thread.currentThread().interrupt();
            }
            waiting--;
        }
    }

    /** Whether the thread will go on by itself. */
    private static boolean isRunning(Thread thread) {
        return thread.getState() == Thread.State.RUNNABLE || thread.getState() == Thread.State.TIMED_WAITING;
    }
}
