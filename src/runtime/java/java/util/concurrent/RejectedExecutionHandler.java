package java.util.concurrent;

/** Decides what becomes of a task that a pool does not accept. */
public interface RejectedExecutionHandler {
    void rejectedExecution(Runnable task, ThreadPoolExecutor pool);
}
