package java.lang;

import java.util.Objects;
import jtvm.lang.Arrivals;
import jtvm.lang.Vm;

/** The machine that runs the program. */
public class Runtime {
    private static final Runtime INSTANCE = new Runtime();

    /** A fixed number, so that a run does not depend on the host. */
    private static final int PROCESSORS = 4;

    private Runtime() {}

    public static Runtime getRuntime() {
        return INSTANCE;
    }

    public int availableProcessors() {
        Vm.assume("the machine has " + PROCESSORS + " processors");
        return PROCESSORS;
    }

    public long maxMemory() {
        return Vm.maxMemory();
    }

    public long totalMemory() {
        return Vm.maxMemory();
    }

    public long freeMemory() {
        return Vm.maxMemory() - Vm.usedMemory();
    }

    public void gc() {
        Vm.collectGarbage();
        Arrivals.announce();
    }

    public void addShutdownHook(Thread hook) {
        ShutdownHooks.add(Objects.requireNonNull(hook));
    }

    public boolean removeShutdownHook(Thread hook) {
        return ShutdownHooks.remove(hook);
    }

    public void exit(int status) {
        ShutdownHooks.runHooks();
        Vm.exit(status);
    }

    public void halt(int status) {
        Vm.exit(status);
    }
}
