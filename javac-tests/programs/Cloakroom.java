// Without locks: pegs whose marks say that a coat is paid for, and a paper chain that grows at its end.
import java.util.*;
import java.util.concurrent.atomic.*;

public class Cloakroom {
    final List<AtomicMarkableReference<String>> pegs = new ArrayList<>();

    Cloakroom(int size) {
        while (pegs.size() < size) pegs.add(new AtomicMarkableReference<>(null, false));
    }

    /** Takes the first free peg. */
    AtomicMarkableReference<String> hang(String coat) {
        search:
        while (true) {
            for (AtomicMarkableReference<String> peg : pegs) {
                if (peg.getReference() != null) continue;
                if (peg.compareAndSet(null, coat, false, false)) return peg;
                continue search;
            }
            throw new IllegalStateException("full");
        }
    }

    static class PaperChain<E> {
        private static class Loop<E> extends AtomicReference<Loop<E>> {
            E writing;
        }

        private final AtomicReference<Loop<E>> tornUpTo = new AtomicReference<>(new Loop<>());

        void glue(E writing) {
            Loop<E> fresh = new Loop<>();
            fresh.writing = writing;
            for (Loop<E> loop = tornUpTo.get(); !loop.compareAndSet(null, fresh); ) loop = loop.get();
        }

        E tear() {
            Loop<E> torn = tornUpTo.getAndUpdate(loop -> loop.get() == null ? loop : loop.get()).get();
            return torn == null ? null : torn.writing;
        }
    }

    public static void main(String[] args) throws Exception {
        Cloakroom room = new Cloakroom(24);
        PaperChain<Integer> receipts = new PaperChain<>();
        List<Thread> attendants = new ArrayList<>();
        for (int first = 0; first < 3; first++) {
            int from = first;
            attendants.add(new Thread(() -> {
                for (int guest = from; guest < 24; guest += 3) {
                    String coat = "" + (char) ('a' + guest);
                    AtomicMarkableReference<String> peg = room.hang(coat);
                    receipts.glue(guest);
                    if (guest % 2 == 1) while (!peg.attemptMark(coat, true)) Thread.yield();
                }
            }));
        }
        attendants.forEach(Thread::start);
        for (Thread attendant : attendants) attendant.join();

        Set<String> unpaid = new TreeSet<>();
        boolean[] isPaid = {false};
        for (AtomicMarkableReference<String> peg : room.pegs) {
            String coat = peg.get(isPaid);
            if (!isPaid[0]) unpaid.add(coat);
        }
        int sum = 0;
        for (Integer guest; (guest = receipts.tear()) != null; ) sum += guest;
        System.out.println(unpaid + " " + sum);
    }
}
