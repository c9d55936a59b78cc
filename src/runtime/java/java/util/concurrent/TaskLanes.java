package java.util.concurrent;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedList;
import java.util.List;
import java.util.function.Predicate;
import jtvm.lang.Vm;
import jtvm.vm.Concurrent;

/**
 * The tasks that wait in a fork-join pool, in one lane for each thread that has queued some. It has no lock.
 *
 * <p>A thread works at the new end of its own lane, and steals from the old end of the others.
 */
@Concurrent
final class TaskLanes {
    /** Is taken in place of a task that has been cancelled or completed while it waited. */
    private static final ForkJoinTask<?> NOTHING = new ForkJoinPool.Execution(() -> {});

    static final class Lane {
        final Thread owner;

        /** Oldest first, and never empty. */
        final LinkedList<ForkJoinTask<?>> tasks = new LinkedList<>();

        private Lane next;

        Lane(Thread owner) {
            this.owner = owner;
        }
    }

    /** The lanes, in the order in which they were begun. */
    private Lane first;

    int size() {
        return count(lane -> true);
    }

    int count(Predicate<Lane> test) {
        int count = 0;
        for (Lane lane = first; lane != null; lane = lane.next) {
            count += test.test(lane) ? lane.tasks.size() : 0;
        }
        return count;
    }

    boolean isEmpty() {
        return first == null;
    }

    /** The caller's lane, or null. */
    Lane own() {
        for (Lane lane = first; lane != null; lane = lane.next) {
            if (lane.owner == Thread.currentThread()) {
                return lane;
            }
        }
        return null;
    }

    /** Any lane that passes the test, or null. */
    Lane choose(Predicate<Lane> test) {
        List<Lane> fitting = new ArrayList<>(0);
        for (Lane lane = first; lane != null; lane = lane.next) {
            if (test.test(lane)) {
                fitting.add(lane);
            }
        }
        return fitting.isEmpty() ? null : fitting.get(Vm.choose(fitting.size()));
    }

    void push(ForkJoinTask<?> task) {
        Lane lane = own();
        if (lane == null) {
            lane = new Lane(Thread.currentThread());
            relink(null, lane);
        }
        Vm.release(task);
        lane.tasks.add(task);
    }

    ForkJoinTask<?> takeOldest(Lane lane) {
        return taken(lane, lane.tasks.removeFirst());
    }

    ForkJoinTask<?> takeNewest(Lane lane) {
        return taken(lane, lane.tasks.removeLast());
    }

    /** There must be a task. */
    void cancelOne() {
        first.tasks.getFirst().cancel(false);
        takeOldest(first);
    }

    /** Takes a task for the program itself, which gets it even if it is done. */
    ForkJoinTask<?> handOut(Lane lane, boolean oldest) {
        ForkJoinTask<?> task = oldest ? lane.tasks.removeFirst() : lane.tasks.removeLast();
        taken(lane, task);
        return task;
    }

    /** Takes the task from wherever it is in the caller's lane, and returns whether it was there. */
    boolean withdraw(ForkJoinTask<?> task) {
        Lane lane = own();
        if (lane == null) {
            return false;
        }
        if (lane.tasks.getLast() == task) {
            takeNewest(lane);
            return true;
        }
        for (Iterator<ForkJoinTask<?>> cursor = lane.tasks.descendingIterator(); cursor.hasNext(); ) {
            if (cursor.next() == task) {
                cursor.remove();
                taken(lane, task);
                return true;
            }
        }
        return false;
    }

    private ForkJoinTask<?> taken(Lane lane, ForkJoinTask<?> task) {
        if (lane.tasks.isEmpty()) {
            relink(lane, lane.next);
        }
        Vm.acquire(task);
        return task.isDone() ? NOTHING : task;
    }

    /** Makes the link that leads to one lane lead to another. Null stands for the end. */
    private void relink(Lane old, Lane replacement) {
        if (first == old) {
            first = replacement;
            return;
        }
        Lane before = first;
        while (before.next != old) {
            before = before.next;
        }
        before.next = replacement;
    }
}
