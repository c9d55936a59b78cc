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

    /** Stuck threads stay for ever, so a client is given up after so many such rounds. */
    private static final int MOST_SUSPECTS = 6;

    private static final int LONGEST_SPIN_BITS = 18;

    public static void main(String[] arguments) throws Exception {
        Client.jitter = Stress::jitter;
        Set<String> lines = new TreeSet<>();
        List<Client> suspects = new ArrayList<>();
        for (int i = 1; i < arguments.length; i++) {
            int most = suspects.size() + MOST_SUSPECTS;
            for (int round = 0; round < Integer.parseInt(arguments[0]) && suspects.size() < most; round++) {
                Client client = (Client) Class.forName(arguments[i]).getDeclaredConstructor().newInstance();
                if (ends(client)) {
                    lines.add(line(client));
                    client.close();
                } else {
                    suspects.add(client);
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

    private static boolean ends(Client client) throws InterruptedException {
        client.start();
        for (Thread thread : client.threads) {
            do {
                thread.join(SUSPICION_MILLIS);
            } while (thread.isAlive() && client.threads.stream().anyMatch(Stress::isRunning));
            if (thread.isAlive()) {
                return false;
            }
        }
        return true;
    }

    private static boolean isRunning(Thread thread) {
        return thread.getState() == Thread.State.RUNNABLE;
    }

    /** Does nothing, gives way, or spins for a time whose logarithm is uniform. */
    private static void jitter() {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        switch (random.nextInt(4)) {
            case 0 -> {}
            case 1 -> Thread.yield();
            default -> {
                long end = System.nanoTime() + (1L << random.nextInt(LONGEST_SPIN_BITS));
                while (System.nanoTime() < end) {
                    Thread.onSpinWait();
                }
            }
        }
    }
}
