// Money in BigDecimal, moved between accounts under tryLock with back-off.
import java.math.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.locks.*;

public class BankTransfers {
    static class InsufficientFundsException extends Exception {
        InsufficientFundsException(String who, BigDecimal missing) {
            super(String.format("%s lacks %,.2f", who, missing));
        }
    }

    static class Account {
        private static int ids;
        final String name = "acct-" + ++ids;
        final Lock lock = new ReentrantLock();
        BigDecimal balance = new BigDecimal("1000.00");
    }

    static void transfer(Account from, Account to, BigDecimal amount)
            throws InsufficientFundsException, InterruptedException {
        while (true) {
            if (from.lock.tryLock()) {
                try {
                    if (to.lock.tryLock(1, TimeUnit.MILLISECONDS)) {
                        try {
                            if (from.balance.compareTo(amount) < 0)
                                throw new InsufficientFundsException(
                                        from.name, amount.subtract(from.balance));
                            from.balance = from.balance.subtract(amount);
                            to.balance = to.balance.add(amount);
                            return;
                        } finally {
                            to.lock.unlock();
                        }
                    }
                } finally {
                    from.lock.unlock();
                }
            }
            TimeUnit.MICROSECONDS.sleep(ThreadLocalRandom.current().nextInt(1, 500));
        }
    }

    public static void main(String[] args) throws Exception {
        Account[] accounts = new Account[3];
        Arrays.setAll(accounts, i -> new Account());
        List<Callable<Object>> jobs = new ArrayList<>();
        for (int i = 0; i < 30; i++) {
            int n = i;
            jobs.add(
                    () -> {
                        transfer(
                                accounts[n % 3],
                                accounts[(n + 1 + n % 2) % 3],
                                BigDecimal.valueOf(n * 105, 2));
                        return n;
                    });
        }
        ExecutorService pool =
                Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
        for (Future<?> f : pool.invokeAll(jobs)) f.get();
        pool.shutdown();
        for (var a : accounts)
            System.out.format(
                    "%-8s%10s%n",
                    a.name,
                    a.balance
                            .multiply(new BigDecimal("1.035"))
                            .setScale(2, RoundingMode.HALF_EVEN));
        try {
            transfer(accounts[0], accounts[1], BigDecimal.valueOf(5000));
        } catch (InsufficientFundsException | InterruptedException e) {
            System.out.println(e);
        }
    }
}
