// Litres in BigDecimal, poured between casks whose locks are tried with a timeout and given back on failure.
import java.math.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.locks.*;

public class WineCellar {
    static class RunsDry extends Exception {
        RunsDry(Cask cask, BigDecimal wanted) {
            super(String.format("%s is %,.2f short", cask.name, wanted.subtract(cask.litres)));
        }
    }

    static class Cask {
        private static int made;
        final String name = "cask-" + ++made;
        final Lock tap = new ReentrantLock();
        BigDecimal litres = new BigDecimal("1000.00");
    }

    /** Opens all the taps, or none. */
    static boolean open(Cask... casks) throws InterruptedException {
        int opened = casks[0].tap.tryLock() ? 1 : 0;
        while (opened > 0 && opened < casks.length && casks[opened].tap.tryLock(1, TimeUnit.MILLISECONDS)) opened++;
        if (opened == casks.length) return true;
        while (opened > 0) casks[--opened].tap.unlock();
        return false;
    }

    static void pour(Cask source, Cask target, BigDecimal litres) throws RunsDry, InterruptedException {
        while (!open(source, target)) TimeUnit.MICROSECONDS.sleep(ThreadLocalRandom.current().nextInt(1, 500));
        try {
            if (litres.compareTo(source.litres) > 0) throw new RunsDry(source, litres);
            source.litres = source.litres.subtract(litres);
            target.litres = target.litres.add(litres);
        } finally {
            source.tap.unlock();
            target.tap.unlock();
        }
    }

    public static void main(String[] args) throws Exception {
        Cask[] casks = new Cask[3];
        Arrays.setAll(casks, place -> new Cask());
        List<Callable<Object>> blends = new ArrayList<>();
        for (int i = 0; i < 30; i++) {
            int day = i;
            blends.add(() -> {
                pour(casks[day % 3], casks[(day + 1 + day % 2) % 3], BigDecimal.valueOf(day * day * 7, 2));
                return day;
            });
        }
        ExecutorService cellarers = Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
        for (Future<?> blend : cellarers.invokeAll(blends)) blend.get();
        cellarers.shutdown();

        for (var cask : casks) {
            BigDecimal afterEvaporation = cask.litres.multiply(new BigDecimal("0.965"));
            System.out.format("%-8s%10s%n", cask.name, afterEvaporation.setScale(2, RoundingMode.HALF_EVEN));
        }
        try {
            pour(casks[0], casks[1], BigDecimal.valueOf(5000));
        } catch (RunsDry | InterruptedException e) {
            System.out.println(e);
        }
    }
}
