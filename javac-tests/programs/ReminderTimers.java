// A Timer, a scheduled executor and a DelayQueue, each ticking a few times.
import java.util.*;
import java.util.concurrent.*;

public class ReminderTimers {
    record Reminder(String text, long at) implements Delayed {
        public long getDelay(TimeUnit unit) {
            return unit.convert(at - System.currentTimeMillis(), TimeUnit.MILLISECONDS);
        }

        public int compareTo(Delayed o) {
            return Long.compare(at, ((Reminder) o).at);
        }
    }

    public static void main(String[] args) throws Exception {
        final CountDownLatch rung = new CountDownLatch(1);
        final Timer timer = new Timer();
        timer.scheduleAtFixedRate(
                new TimerTask() {
                    int left = 3;

                    public void run() {
                        System.out.println(Thread.currentThread().getName() + " " + left);
                        if (--left == 0) {
                            timer.cancel();
                            rung.countDown();
                        }
                    }
                },
                10,
                20);
        rung.await();
        ScheduledExecutorService ses = Executors.newSingleThreadScheduledExecutor();
        int[] beats = {0};
        Future<?> beating =
                ses.scheduleWithFixedDelay(
                        () -> {
                            System.out.println("beat " + ++beats[0]);
                            if (beats[0] == 3) throw new IllegalStateException("flat");
                        },
                        0,
                        15,
                        TimeUnit.MILLISECONDS);
        try {
            beating.get();
        } catch (ExecutionException e) {
            System.out.println(e.getMessage());
        } finally {
            ses.shutdown();
        }
        DelayQueue<Reminder> due = new DelayQueue<>();
        long now = System.currentTimeMillis();
        due.put(new Reminder("tea", now + 400));
        due.put(new Reminder("eggs", now + 300));
        System.out.println(due.poll());
        while (!due.isEmpty())
            System.out.println(due.take().text() + " " + (System.currentTimeMillis() - now >= 300));
    }
}
