// A phaser subclass: walkers wait for each other at every hut, and one turns back at each.
import java.util.*;
import java.util.concurrent.*;

public class MountainHuts {
    public static void main(String[] args) throws InterruptedException {
        Queue<String> guestBook = new ConcurrentLinkedQueue<>();
        Phaser party = new Phaser() {
            @Override
            protected boolean onAdvance(int hut, int walkers) {
                List<String> names = new ArrayList<>();
                for (String name; (name = guestBook.poll()) != null; ) names.add(name);
                Collections.sort(names);
                System.out.printf("hut %d: %s, %d go on\n", hut, names, walkers);
                return super.onAdvance(hut, walkers);
            }
        };
        Thread[] walkers = new Thread[4];
        party.bulkRegister(walkers.length);
        for (int i = 0; i < walkers.length; i++) {
            int lastHut = i;
            Runnable walk = () -> {
                for (int hut = 0; ; hut++) {
                    guestBook.add(Thread.currentThread().getName());
                    if (hut == lastHut) break;
                    party.arriveAndAwaitAdvance();
                }
                party.arriveAndDeregister();
            };
            (walkers[i] = new Thread(walk, "w" + i)).start();
        }
        for (Thread walker : walkers) walker.join();
        System.out.println(party.isTerminated());
    }
}
