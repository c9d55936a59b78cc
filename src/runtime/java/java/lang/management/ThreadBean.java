package java.lang.management;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import jtvm.lang.Vm;

/** Answers from the VM's own record of who waits for whom. */
final class ThreadBean implements ThreadMXBean {
    static final ThreadMXBean INSTANCE = new ThreadBean();

    private static List<Thread> threads() {
        return new ArrayList<>(Thread.getAllStackTraces().keySet());
    }

    private static long[] ids(List<Thread> threads) {
        long[] ids = new long[threads.size()];
        Arrays.setAll(ids, i -> threads.get(i).getId());
        return ids;
    }

    @Override
    public int getThreadCount() {
        return threads().size();
    }

    @Override
    public int getDaemonThreadCount() {
        List<Thread> daemons = threads();
        daemons.removeIf(thread -> !thread.isDaemon());
        return daemons.size();
    }

    @Override
    public long[] getAllThreadIds() {
        return ids(threads());
    }

    @Override
    public ThreadInfo getThreadInfo(long id) {
        if (id <= 0) {
            throw new IllegalArgumentException("Invalid thread ID parameter: " + id);
        }
        for (Thread thread : Vm.liveThreads()) {
            if (thread.getId() == id) {
                return new ThreadInfo(thread);
            }
        }
        return null;
    }

    @Override
    public ThreadInfo getThreadInfo(long id, int maxDepth) {
        return getThreadInfo(id);
    }

    @Override
    public ThreadInfo[] getThreadInfo(long[] ids) {
        ThreadInfo[] infos = new ThreadInfo[ids.length];
        Arrays.setAll(infos, i -> getThreadInfo(ids[i]));
        return infos;
    }

    @Override
    public ThreadInfo[] getThreadInfo(long[] ids, int maxDepth) {
        return getThreadInfo(ids);
    }

    @Override
    public ThreadInfo[] getThreadInfo(long[] ids, boolean monitors, boolean synchronizers) {
        return getThreadInfo(ids);
    }

    @Override
    public ThreadInfo[] dumpAllThreads(boolean monitors, boolean synchronizers) {
        return getThreadInfo(getAllThreadIds());
    }

    @Override
    public long[] findDeadlockedThreads() {
        return onCycles(false);
    }

    @Override
    public long[] findMonitorDeadlockedThreads() {
        return onCycles(true);
    }

    /** Null if there are none. */
    private static long[] onCycles(boolean onlyMonitors) {
        Thread[] live = Vm.liveThreads();
        List<Thread> deadlocked = new ArrayList<>();
        for (Thread start : live) {
            Thread current = awaitedBy(start, onlyMonitors);
            for (int steps = 0; current != null && current != start && steps < live.length; steps++) {
                current = awaitedBy(current, onlyMonitors);
            }
            if (current == start) {
                deadlocked.add(start);
            }
        }
        return deadlocked.isEmpty() ? null : ids(deadlocked);
    }

    private static Thread awaitedBy(Thread thread, boolean onlyMonitors) {
        return onlyMonitors && thread.getState() != Thread.State.BLOCKED ? null : Vm.awaitedThread(thread);
    }

    @Override
    public boolean isSynchronizerUsageSupported() {
        return true;
    }

    @Override
    public boolean isThreadCpuTimeSupported() {
        return false;
    }

    @Override
    public boolean isCurrentThreadCpuTimeSupported() {
        return false;
    }
}
