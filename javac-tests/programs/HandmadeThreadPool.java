// A pool written by hand in the style of Java 1.4, with raw types and explicit boxing.
import java.util.*;

public class HandmadeThreadPool {
    private final LinkedList queue = new LinkedList();
    private final Vector workers = new Vector();
    private boolean closed;

    private class Worker extends Thread {
        public void run() {
            for (; ; ) {
                Runnable job;
                synchronized (queue) {
                    while (queue.isEmpty() && !closed) {
                        try {
                            queue.wait();
                        } catch (InterruptedException ignored) {
                        }
                    }
                    if (queue.isEmpty()) return;
                    job = (Runnable) queue.removeFirst();
                }
                job.run();
            }
        }
    }

    public static void main(String[] args) throws Exception {
        HandmadeThreadPool pool = new HandmadeThreadPool();
        for (int i = 0; i < 3; i++) {
            Worker w = pool.new Worker();
            pool.workers.addElement(w);
            w.start();
        }
        final Hashtable squares = new Hashtable();
        for (int i = 0; i < 8; i++) {
            final Integer n = new Integer(i);
            synchronized (pool.queue) {
                pool.queue.addLast(
                        new Runnable() {
                            public void run() {
                                squares.put(n, new Long(n.intValue() * n.intValue()));
                            }
                        });
                pool.queue.notify();
            }
        }
        synchronized (pool.queue) {
            pool.closed = true;
            pool.queue.notifyAll();
        }
        for (Enumeration e = pool.workers.elements(); e.hasMoreElements(); )
            ((Thread) e.nextElement()).join();
        System.out.println(squares);
        List values = new ArrayList(squares.values());
        Collections.sort(
                values,
                new Comparator() {
                    public int compare(Object a, Object b) {
                        return ((Comparable) a).compareTo(b);
                    }
                });
        for (Iterator it = values.iterator(); it.hasNext(); )
            System.out.print(it.next() + (it.hasNext() ? "," : "\n"));
    }
}
