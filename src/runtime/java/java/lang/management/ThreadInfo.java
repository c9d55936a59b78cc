package java.lang.management;

import jtvm.lang.Vm;

/** What a thread was doing at one moment. */
public class ThreadInfo {
    private final Thread thread;
    private final String name;
    private final Thread.State state;
    private final Object lock;
    private final Thread owner;

    ThreadInfo(Thread thread) {
        this.thread = thread;
        name = thread.getName();
        state = thread.getState();
        lock = Vm.awaitedObject(thread);
        owner = Vm.awaitedThread(thread);
    }

    public long getThreadId() {
        return thread.getId();
    }

    public String getThreadName() {
        return name;
    }

    public Thread.State getThreadState() {
        return state;
    }

    public boolean isDaemon() {
        return thread.isDaemon();
    }

    public int getPriority() {
        return thread.getPriority();
    }

    public LockInfo getLockInfo() {
        return lock == null ? null : new LockInfo(lock.getClass().getName(), System.identityHashCode(lock));
    }

    public String getLockName() {
        return lock == null ? null : getLockInfo().toString();
    }

    public long getLockOwnerId() {
        return owner == null ? -1 : owner.getId();
    }

    public String getLockOwnerName() {
        return owner == null ? null : owner.getName();
    }

    public StackTraceElement[] getStackTrace() {
        return thread.getStackTrace();
    }

    @Override
    public String toString() {
        String awaited = lock == null ? "" : " on " + getLockName();
        String holder = owner == null ? "" : " owned by \"" + getLockOwnerName() + "\" Id=" + getLockOwnerId();
        String daemon = isDaemon() ? " daemon" : "";
        return "\"" + name + "\"" + daemon + " prio=" + getPriority() + " Id=" + getThreadId() + " " + state + awaited + holder + "\n\n";
    }
}
