package java.util.concurrent;

import jtvm.lang.Vm;
import jtvm.vm.Concurrent;

/**
 * Which queued task a thread runs while it waits for another task. Each method takes that task from the lanes, or
 * returns null if the thread has to block. The pool's gate is held, and the awaited task is not done.
 */
@Concurrent
final class Helping {
    /** How many thefts may lie between a worker and a task that it helps with. */
    private static final int THEFTS = 3;

    private Helping() {}

    /** A worker runs the awaited task itself, or else helps those who have stolen from it. */
    static ForkJoinTask<?> byWorker(TaskLanes lanes, ForkJoinTask<?> awaited) {
        if (lanes.withdraw(awaited)) {
            return awaited;
        }
        return steal(lanes, lanes.choose(lane -> lane.tasks.getFirst() == awaited || isThief(lane.owner)));
    }

    /** Any other thread takes back only its newest task, and may fail to if it shares its queue with others. */
    static ForkJoinTask<?> byOutsider(TaskLanes lanes, ForkJoinTask<?> awaited) {
        TaskLanes.Lane own = lanes.own();
        if (own == null || !own.tasks.contains(awaited)) {
            return null;
        }
        boolean isAlone = lanes.count(lane -> lane != own && !(lane.owner instanceof ForkJoinWorkerThread)) == 0;
        boolean isSure = isAlone && own.tasks.getLast() == awaited;
        return (isSure || Vm.choose(2) == 0) && lanes.withdraw(awaited) ? awaited : null;
    }

    /** Whoever waits for a counted completer runs any task that counts towards it. */
    static ForkJoinTask<?> towards(TaskLanes lanes, CountedCompleter<?> awaited) {
        TaskLanes.Lane own = lanes.own();
        if (own != null && awaited.dependsOn(own.tasks.getLast())) {
            return lanes.takeNewest(own);
        }
        return steal(lanes, lanes.choose(lane -> awaited.dependsOn(lane.tasks.getFirst())));
    }

    /** A worker that waits for a CompletableFuture runs the asynchronous steps that it has queued. */
    static ForkJoinTask<?> withOwnSteps(TaskLanes lanes) {
        TaskLanes.Lane own = lanes.own();
        boolean isStep =
                own != null
                        && own.tasks.getFirst() instanceof ForkJoinPool.Execution execution
                        && execution.action instanceof CompletableFuture.AsyncStep;
        return isStep ? lanes.takeOldest(own) : null;
    }

    /** The lane may be null. */
    static ForkJoinTask<?> steal(TaskLanes lanes, TaskLanes.Lane lane) {
        if (lane == null) {
            return null;
        }
        if (Thread.currentThread() instanceof ForkJoinWorkerThread thief) {
            thief.victim = lane.owner;
        }
        return lanes.takeOldest(lane);
    }

    private static boolean isThief(Thread thread) {
        if (thread == Thread.currentThread()) {
            return false;
        }
        for (int i = 0; i < THEFTS && thread instanceof ForkJoinWorkerThread worker; i++) {
            thread = worker.victim;
            if (thread == Thread.currentThread()) {
                return true;
            }
        }
        return false;
    }
}
