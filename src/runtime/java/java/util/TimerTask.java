package java.util;

import jtvm.sync.Gate;

/** A task that a Timer runs. */
public abstract class TimerTask implements Runnable {
    final Gate gate = new Gate(this);
    boolean scheduled;

    /** Set when the task is cancelled, or has had its only run. */
    boolean finished;

    long lastDue;

    protected TimerTask() {}

    @Override
    public abstract void run();

    public boolean cancel() {
        synchronized (gate) {
            boolean pending = scheduled && !finished;
            finished = true;
            return pending;
        }
    }

    public long scheduledExecutionTime() {
        synchronized (gate) {
            return lastDue;
        }
    }
}
