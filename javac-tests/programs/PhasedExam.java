// A phaser subclass whose students drop out between phases.
import java.util.*;
import java.util.concurrent.*;

public class PhasedExam {
    public static void main(String[] args) throws InterruptedException {
        Queue<String> log = new ConcurrentLinkedQueue<>();
        Phaser phaser =
                new Phaser() {
                    @Override
                    protected boolean onAdvance(int phase, int parties) {
                        List<String> done = new ArrayList<>();
                        for (String s; (s = log.poll()) != null; ) done.add(s);
                        Collections.sort(done);
                        System.out.printf("phase %d: %s, %d go on\n", phase, done, parties);
                        return super.onAdvance(phase, parties);
                    }
                };
        Thread[] students = new Thread[4];
        phaser.bulkRegister(students.length);
        for (int i = 0; i < students.length; i++) {
            int stamina = i;
            (students[i] =
                            new Thread(
                                    () -> {
                                        for (int round = 0; ; round++) {
                                            log.add(Thread.currentThread().getName());
                                            if (round == stamina) break;
                                            phaser.arriveAndAwaitAdvance();
                                        }
                                        phaser.arriveAndDeregister();
                                    },
                                    "s" + i))
                    .start();
        }
        for (Thread t : students) t.join();
        System.out.println(phaser.isTerminated());
    }
}
