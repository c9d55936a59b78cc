// Textbook style: top-level classes that start their own threads, with wait and notify.
class Q {
    int n;
    boolean valueSet = false;

    synchronized int get() {
        while (!valueSet)
            try {
                wait();
            } catch (InterruptedException e) {
                System.out.println("InterruptedException caught");
            }
        System.out.println("Got: " + n);
        valueSet = false;
        notify();
        return n;
    }

    synchronized void put(int n) {
        while (valueSet)
            try {
                wait();
            } catch (InterruptedException e) {
                e.printStackTrace();
            }
        this.n = n;
        valueSet = true;
        System.out.println("Put: " + n);
        notify();
    }
}

class Producer implements Runnable {
    Q q;
    Thread t;

    Producer(Q q) {
        this.q = q;
        t = new Thread(this, "Producer");
        System.out.println("Child thread: " + t);
    }

    public void run() {
        int i = 0;
        while (i < 5) q.put(i++);
    }
}

class Consumer extends Thread {
    Q q;

    Consumer(Q q) {
        this.q = q;
        setPriority(MAX_PRIORITY);
    }

    public void run() {
        for (int last = -1; last != 4; ) last = q.get();
    }
}

public class SchildtProducerConsumer {
    public static void main(String args[]) throws java.lang.InterruptedException {
        System.out.println("Current thread: " + Thread.currentThread());
        Q q = new Q();
        Producer p = new Producer(q);
        Consumer c = new Consumer(q);
        System.out.println(c + " " + c.getState());
        p.t.start();
        c.start();
        p.t.join();
        c.join();
        System.out.println(c + " " + c.getState() + " " + c.getThreadGroup());
    }
}
