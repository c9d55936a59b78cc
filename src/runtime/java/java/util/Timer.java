package java.util;

import jtvm.lang.Support;
import jtvm.lang.Vm;
import jtvm.sync.Counter;
import jtvm.sync.Gate;

/** A thread that runs tasks when they are due. It ends only when it is cancelled or a task throws. */
public class Timer {
    private static final Counter TIMERS = new Counter();
    private final Gate gate = new Gate(this);
    private final PriorityQueue<Alarm> alarms =
            new PriorityQueue<>((a, b) -> Long.compare(a.due, b.due));
    private boolean cancelled;

    private static final class Alarm {
        final TimerTask task;

        /** Zero for a task that runs once. */
        final long period;

        final boolean fixedRate;
        long due;

        Alarm(TimerTask task, long due, long period, boolean fixedRate) {
            this.task = task;
            this.due = due;
            this.period = period;
            this.fixedRate = fixedRate;
        }
    }

    public Timer() {
        this(false);
    }

    public Timer(boolean daemon) {
        this("Timer-" + (TIMERS.next() - 1), daemon);
    }

    public Timer(String name) {
        this(name, false);
    }

    public Timer(String name, boolean daemon) {
        Thread thread = new Thread(this::serve, name);
        thread.setDaemon(daemon);
        thread.start();
    }

    public void schedule(TimerTask task, long delay) {
        add(new Alarm(task, after(delay), 0, false));
    }

    public void schedule(TimerTask task, long delay, long period) {
        add(new Alarm(task, after(delay), checked(period), false));
    }

    public void scheduleAtFixedRate(TimerTask task, long delay, long period) {
        add(new Alarm(task, after(delay), checked(period), true));
    }

    public void schedule(TimerTask task, Date time) {
        add(new Alarm(task, time.getTime(), 0, false));
    }

    public void schedule(TimerTask task, Date time, long period) {
        add(new Alarm(task, time.getTime(), checked(period), false));
    }

    public void scheduleAtFixedRate(TimerTask task, Date time, long period) {
        add(new Alarm(task, time.getTime(), checked(period), true));
    }

    public void cancel() {
        synchronized (gate) {
            cancelled = true;
            alarms.clear();
            gate.notifyAll();
        }
    }

    public int purge() {
        synchronized (gate) {
            int before = alarms.size();
            alarms.removeIf(
                    alarm -> {
                        synchronized (alarm.task.gate) {
                            return alarm.task.finished;
                        }
                    });
            return before - alarms.size();
        }
    }

    private static long after(long delay) {
        if (delay < 0) {
            throw new IllegalArgumentException("Negative delay.");
        }
        return System.currentTimeMillis() + Math.min(delay, Long.MAX_VALUE / 2);
    }

    private static long checked(long period) {
        if (period <= 0) {
            throw new IllegalArgumentException("Non-positive period.");
        }
        return Math.min(period, Long.MAX_VALUE / 2);
    }

    private void add(Alarm alarm) {
        synchronized (gate) {
            if (cancelled) {
                throw new IllegalStateException("Timer already cancelled.");
            }
            synchronized (alarm.task.gate) {
                if (alarm.task.scheduled || alarm.task.finished) {
                    throw new IllegalStateException("Task already scheduled or cancelled");
                }
                alarm.task.scheduled = true;
            }
            Vm.release(alarm);
            alarms.add(alarm);
            gate.notifyAll();
        }
    }

    private void serve() {
        try {
            for (TimerTask task = nextDue(); task != null; task = nextDue()) {
                task.run();
            }
        } finally {
            cancel();
        }
    }

    private TimerTask nextDue() {
        synchronized (gate) {
            while (!cancelled) {
                Alarm alarm = alarms.peek();
                long now = System.currentTimeMillis();
                if (alarm == null || alarm.due > now) {
                    pause(alarm == null ? Vm.FOREVER : Support.timeout(alarm.due - now, 0));
                } else if (ring(alarms.poll(), now)) {
                    return alarm.task;
                }
            }
            return null;
        }
    }

    private boolean ring(Alarm alarm, long now) {
        synchronized (alarm.task.gate) {
            if (alarm.task.finished) {
                return false;
            }
            alarm.task.finished = alarm.period == 0;
            alarm.task.lastDue = alarm.due;
        }
        Vm.acquire(alarm);
        if (alarm.period != 0) {
            alarm.due = (alarm.fixedRate ? alarm.due : now) + alarm.period;
            alarms.add(alarm);
        }
        return true;
    }

    private void pause(long nanos) {
        try {
            Vm.await(gate, nanos, true);
        } catch (InterruptedException ignored) {
            // Only cancel stops a timer.
        }
    }
}
