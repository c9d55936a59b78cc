// Three ways to take turns by spinning on atomics and volatile fields, with threads that start themselves.
import java.util.*;
import java.util.concurrent.atomic.*;

public class TalkingStick {
    interface Custom {
        void speak(Runnable speech);
    }

    /** Whoever snatches the stick from the table speaks. */
    static class Snatching implements Custom {
        final AtomicBoolean isOnTable = new AtomicBoolean(true);

        public void speak(Runnable speech) {
            while (!isOnTable.getAndSet(false)) Thread.yield();
            speech.run();
            isOnTable.set(true);
        }
    }

    /** Each speaker draws a number, and waits until that many speeches are over. */
    static class Numbered implements Custom {
        final AtomicLong drawn = new AtomicLong();
        volatile long speechesOver;

        public void speak(Runnable speech) {
            for (long number = drawn.getAndIncrement(); speechesOver < number; ) Thread.yield();
            speech.run();
            speechesOver++;
        }
    }

    /** Each speaker waits until whoever asked just before has finished the speech that they asked for. */
    static class Polite implements Custom {
        class Speaker {
            volatile int finished;
        }

        record Request(Speaker speaker, int speech) {}

        final AtomicReference<Request> latest = new AtomicReference<>(new Request(new Speaker(), 0));
        final ThreadLocal<Speaker> me = new ThreadLocal<Speaker>() {
            protected Speaker initialValue() {
                return new Speaker();
            }
        };

        public void speak(Runnable speech) {
            Request before = latest.getAndSet(new Request(me.get(), me.get().finished + 1));
            while (before.speaker().finished < before.speech()) Thread.yield();
            try {
                speech.run();
            } finally {
                me.get().finished++;
            }
        }
    }

    static int words;

    public static void main(String[] args) throws Exception {
        for (Custom custom : Arrays.asList(new Snatching(), new Numbered(), new Polite())) {
            words = 0;
            List<Thread> circle = new Vector<>();
            for (int seat = 0; seat < 3; seat++)
                circle.add(new Thread() {
                    {
                        start();
                    }

                    public void run() {
                        for (int turn = 0; turn < 100; turn++) custom.speak(() -> words++);
                    }
                });
            for (Thread member : circle) member.join();
            System.out.println(custom.getClass().getSimpleName() + " " + words);
        }
    }
}
