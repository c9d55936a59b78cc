// A lock-free sorted set with marked references, and a Michael-Scott queue.
import java.util.*;
import java.util.concurrent.atomic.*;

public class LockFreeList {
    static final class Node {
        final int key;
        final AtomicMarkableReference<Node> next;

        Node(int key, Node next) {
            this.key = key;
            this.next = new AtomicMarkableReference<>(next, false);
        }
    }

    final Node head = new Node(Integer.MIN_VALUE, new Node(Integer.MAX_VALUE, null));

    Node[] find(int key) {
        boolean[] marked = {false};
        retry:
        while (true) {
            Node pred = head, curr = pred.next.getReference();
            while (true) {
                Node succ = curr.next.get(marked);
                if (marked[0]) {
                    if (!pred.next.compareAndSet(curr, succ, false, false)) continue retry;
                } else if (curr.key >= key) return new Node[] {pred, curr};
                else pred = curr;
                curr = succ;
            }
        }
    }

    void add(int key) {
        Node[] w;
        do w = find(key);
        while (w[1].key != key
                && !w[0].next.compareAndSet(w[1], new Node(key, w[1]), false, false));
    }

    void remove(int key) {
        for (Node n; (n = find(key)[1]).key == key; )
            n.next.attemptMark(n.next.getReference(), true);
    }

    static class Queue<E> {
        private static class Link<E> extends AtomicReference<Link<E>> {
            E item;
        }

        private final AtomicReference<Link<E>> first = new AtomicReference<>(new Link<>()),
                last = new AtomicReference<>(first.get());

        void put(E item) {
            Link<E> link = new Link<>();
            link.item = item;
            for (; ; ) {
                Link<E> tail = last.get();
                boolean linked = tail.compareAndSet(null, link);
                last.compareAndSet(tail, tail.get());
                if (linked) return;
            }
        }

        E poll() {
            Link<E> old = first.getAndUpdate(l -> l.get() == null ? l : l.get()).get();
            return old == null ? null : old.item;
        }
    }

    public static void main(String[] args) throws Exception {
        LockFreeList set = new LockFreeList();
        Queue<Integer> queue = new Queue<>();
        List<Thread> threads = new ArrayList<>();
        for (int t = 0; t < 3; t++) {
            int base = t;
            threads.add(
                    new Thread(
                            () -> {
                                for (int k = base; k < 24; k += 3) {
                                    set.add(k);
                                    queue.put(k);
                                    if (k % 2 == 1) set.remove(k);
                                }
                            }));
        }
        threads.forEach(Thread::start);
        for (Thread t : threads) t.join();
        set.find(99);
        for (Node n = set.head.next.getReference(); n.key < 99; n = n.next.getReference())
            System.out.print(n.key + " ");
        int sum = 0;
        for (Integer k; (k = queue.poll()) != null; ) sum += k;
        System.out.println(sum);
    }
}
