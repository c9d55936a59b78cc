import javax.annotation.concurrent.GuardedBy;

public class Counter {
    @GuardedBy("this")
    private int count;

    void increment() {
        count++;
    }

    synchronized int count() {
        return count;
    }

    public static void main(String[] args) throws InterruptedException {
        Counter counter = new Counter();
        Thread a = new Thread(counter::increment, "a");
        Thread b = new Thread(counter::increment, "b");
        a.start();
        b.start();
        a.join();
        b.join();
        System.out.println(counter.count());
        assert counter.count() == 2 : "an update was lost";
    }
}
