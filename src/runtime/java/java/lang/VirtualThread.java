package java.lang;

import jtvm.lang.Vm;

/** A virtual thread. To the VM it is a thread like any other, but for its monitor and for how many there may be. */
final class VirtualThread extends Thread {
    private static final ThreadGroup GROUP = ThreadGroup.forVirtualThreads();

    VirtualThread(Runnable task, String name, boolean inheritsLocals) {
        super(GROUP, task, name == null ? "" : name, inheritsLocals);
    }

    @Override
    public void start() {
        Vm.assume("every virtual thread that can run gets a carrier thread");
        Vm.startVirtual(this);
    }

    /** Only the thread itself runs its task. */
    @Override
    public void run() {
        if (Vm.currentThread() == this) {
            super.run();
        }
    }

    @Override
    public String toString() {
        String name = getName();
        String state = switch (getState()) {
            case NEW -> "new";
            case RUNNABLE -> this == Vm.currentThread() ? "runnable@" + carrierName() : "runnable";
            case BLOCKED -> "blocked";
            case WAITING -> "waiting";
            case TIMED_WAITING -> "timed_waiting";
            case TERMINATED -> "terminated";
        };
        return "VirtualThread[#" + id() + (name.isEmpty() ? "" : "," + name) + "]/" + state;
    }

    @Override
    boolean hasCarrier() {
        return true;
    }

    @Override
    void awaitEnd(long nanos) throws InterruptedException {
        Vm.join(this, nanos);
    }

    private static String carrierName() {
        Vm.assume("nothing depends on which carrier the text of a virtual thread names");
        return "ForkJoinPool-1-worker-1";
    }
}
