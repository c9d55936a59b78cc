package java.lang.management;

/** Lists the threads, and finds those that wait for one another in a cycle. */
public interface ThreadMXBean {
    int getThreadCount();

    int getDaemonThreadCount();

    long[] getAllThreadIds();

    ThreadInfo getThreadInfo(long id);

    ThreadInfo getThreadInfo(long id, int maxDepth);

    ThreadInfo[] getThreadInfo(long[] ids);

    ThreadInfo[] getThreadInfo(long[] ids, int maxDepth);

    ThreadInfo[] getThreadInfo(long[] ids, boolean monitors, boolean synchronizers);

    ThreadInfo[] dumpAllThreads(boolean monitors, boolean synchronizers);

    long[] findDeadlockedThreads();

    long[] findMonitorDeadlockedThreads();

    boolean isSynchronizerUsageSupported();

    boolean isThreadCpuTimeSupported();

    boolean isCurrentThreadCpuTimeSupported();
}
