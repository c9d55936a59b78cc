package java.lang;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import jtvm.lang.ExitWork;
import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.vm.Hidden;

/** The thread that waits for the end of the program, and then runs the registered hooks. */
@Hidden
final class ShutdownHooks extends Thread {
    private static final Gate GATE = new Gate(null);
    private static final List<Thread> HOOKS = new ArrayList<>();
    private static boolean watching;
    private static boolean running;

    /** The thread that registered the first hook, whose end happens before the hooks even if it ends at once. */
    private final Thread registrant = Thread.currentThread();

    private ShutdownHooks() {
        super("shutdown");
        setDaemon(false);
    }

    /** The live threads but for this one. */
    static List<Thread> programThreads() {
        List<Thread> threads = new ArrayList<>(Arrays.asList(Vm.liveThreads()));
        threads.removeIf(thread -> thread instanceof ShutdownHooks);
        return threads;
    }

    static void add(Thread hook) {
        boolean first;
        synchronized (GATE) {
            checkNotRunning();
            if (HOOKS.contains(hook)) {
                throw new IllegalArgumentException("Hook previously registered");
            }
            HOOKS.add(hook);
            Vm.release(GATE);
            first = !watching;
            watching = true;
        }
        if (first) {
            new ShutdownHooks().start();
        }
    }

    static boolean remove(Thread hook) {
        synchronized (GATE) {
            checkNotRunning();
            return HOOKS.remove(hook);
        }
    }

    private static void checkNotRunning() {
        if (running) {
            throw new IllegalStateException("Shutdown in progress");
        }
    }

    @Override
    public void run() {
        if (!registrant.isDaemon()) {
            outlive(registrant);
        }
        boolean waited = true;
        while (waited) {
            waited = false;
            for (Thread thread : programThreads()) {
                if (!thread.isDaemon()) {
                    outlive(thread);
                    waited = true;
                }
            }
        }
        runHooks();
    }

    /** Only the first caller runs them; the others wait for it. */
    static void runHooks() {
        Thread[] hooks;
        synchronized (GATE) {
            while (running && !HOOKS.isEmpty()) {
                GATE.awaitAsMonitor();
            }
            running = true;
            Vm.acquire(GATE);
            hooks = HOOKS.toArray(new Thread[0]);
        }
        for (Thread hook : hooks) {
            hook.start();
        }
        for (Thread hook : hooks) {
            outlive(hook);
        }
        if (Vm.changesHost()) {
            ExitWork.run();
        }
        synchronized (GATE) {
            HOOKS.clear();
            GATE.notifyAll();
        }
    }

    private static void outlive(Thread thread) {
        while (thread.isAlive()) {
            try {
                thread.join();
            } catch (InterruptedException ignored) {
                // Shutting down cannot be cancelled.
            }
        }
    }
}
