package java.util.concurrent;

import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.vm.Concurrent;

/** A task that nobody needs to join: it is completed by the last of the subtasks that count towards it. */
@Concurrent
public abstract class CountedCompleter<T> extends ForkJoinTask<T> {
    private final Gate gate = new Gate(this);
    private final CountedCompleter<?> completer;
    private int pending;

    protected CountedCompleter() {
        this(null, 0);
    }

    protected CountedCompleter(CountedCompleter<?> completer) {
        this(completer, 0);
    }

    protected CountedCompleter(CountedCompleter<?> completer, int pending) {
        this.completer = completer;
        this.pending = pending;
    }

    public abstract void compute();

    public void onCompletion(CountedCompleter<?> caller) {}

    public boolean onExceptionalCompletion(Throwable failure, CountedCompleter<?> caller) {
        return true;
    }

    public final CountedCompleter<?> getCompleter() {
        return completer;
    }

    public final CountedCompleter<?> getRoot() {
        CountedCompleter<?> root = this;
        while (root.completer != null) {
            root = root.completer;
        }
        return root;
    }

    public final int getPendingCount() {
        synchronized (gate) {
            Vm.acquire(gate);
            return pending;
        }
    }

    public final void setPendingCount(int count) {
        synchronized (gate) {
            Vm.release(gate);
            pending = count;
        }
    }

    public final void addToPendingCount(int delta) {
        synchronized (gate) {
            setPendingCount(getPendingCount() + delta);
        }
    }

    public final int decrementPendingCountUnlessZero() {
        synchronized (gate) {
            int count = getPendingCount();
            if (count != 0) {
                setPendingCount(count - 1);
            }
            return count;
        }
    }

    public final boolean compareAndSetPendingCount(int expected, int count) {
        synchronized (gate) {
            boolean matches = getPendingCount() == expected;
            if (matches) {
                setPendingCount(count);
            }
            return matches;
        }
    }

    public final CountedCompleter<?> firstComplete() {
        return decrementPendingCountUnlessZero() == 0 ? this : null;
    }

    public final CountedCompleter<?> nextComplete() {
        if (completer != null) {
            return completer.firstComplete();
        }
        quietlyComplete();
        return null;
    }

    public final void helpComplete(int most) {
        int left = most;
        while (left > 0 && ForkJoinPool.ofCaller().helpWith(this)) {
            left--;
        }
    }

    public final void tryComplete() {
        countUpwards(true);
    }

    public final void propagateCompletion() {
        countUpwards(false);
    }

    public final void quietlyCompleteRoot() {
        getRoot().quietlyComplete();
    }

    @Override
    public void complete(T value) {
        setRawResult(value);
        onCompletion(this);
        quietlyComplete();
        if (completer != null) {
            completer.tryComplete();
        }
    }

    @Override
    public T getRawResult() {
        return null;
    }

    @Override
    protected void setRawResult(T value) {}

    @Override
    protected final boolean exec() {
        compute();
        return false;
    }

    /** Whether the task is this one, or counts towards it. */
    final boolean dependsOn(ForkJoinTask<?> task) {
        CountedCompleter<?> link = task instanceof CountedCompleter<?> counted ? counted : null;
        while (link != null && link != this) {
            link = link.completer;
        }
        return link != null;
    }

    /** A failure climbs towards the root, which is where it may be lost. */
    @Override
    final boolean fail(Throwable failure, boolean wasThrown) {
        return fail(failure, wasThrown, this);
    }

    private boolean fail(Throwable failure, boolean wasThrown, CountedCompleter<?> caller) {
        if (!super.fail(failure, wasThrown && completer == null)) {
            return false;
        }
        if (onExceptionalCompletion(failure, caller) && completer != null) {
            completer.fail(failure, wasThrown, this);
        }
        return true;
    }

    private void countUpwards(boolean announces) {
        CountedCompleter<?> caller = this;
        for (CountedCompleter<?> task = this; task.decrementPendingCountUnlessZero() == 0; task = task.completer) {
            if (announces) {
                task.onCompletion(caller);
            }
            if (task.completer == null) {
                task.quietlyComplete();
                return;
            }
            caller = task;
        }
    }
}
