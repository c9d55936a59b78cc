package java.lang.management;

/** Of the JVM's beans there is only that for threads. */
public class ManagementFactory {
    private ManagementFactory() {}

    public static ThreadMXBean getThreadMXBean() {
        return ThreadBean.INSTANCE;
    }
}
