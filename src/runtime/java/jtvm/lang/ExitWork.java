package jtvm.lang;

/** What the library has to do at the end of a run, after the shutdown hooks. */
public final class ExitWork {
    private static volatile Runnable work;

    private ExitWork() {}

    public static void set(Runnable job) {
        boolean isFirst = work == null;
        work = job;
        try {
            if (isFirst) {
                // The end of the program is watched for only if there is a hook.
                Runtime.getRuntime().addShutdownHook(new Thread("exit work"));
            }
        } catch (IllegalStateException shuttingDown) {
            // The work follows the hooks that are running.
        }
    }

    public static void run() {
        Runnable job = work;
        if (job != null) {
            job.run();
        }
    }
}
