package java.util.concurrent;

import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.sync.Waits;
import jtvm.vm.Concurrent;

/**
 * The state of a CompletableFuture: its outcome, and the stack of reactions that wait for it.
 *
 * <p>Setting the outcome runs nothing. The reactions are then popped one at a time, by every thread that comes by: the
 * one that completed the stage, one that failed to, and one that was just adding a reaction or waiting. A waiting
 * thread is itself a reaction, so it sleeps on until those above it have been popped.
 */
@Concurrent
final class Stage<T> {
    interface Reaction {
        /** Returns the stage that it completed, whose own reactions are now due, or null. */
        Stage<?> fire();
    }

    private final Gate gate;
    private Outcome<T> outcome;
    private Link top;

    private static final class Link {
        final Reaction reaction;
        Link below;

        Link(Reaction reaction, Link below) {
            this.reaction = reaction;
            this.below = below;
        }
    }

    private final class Waiter implements Reaction {
        boolean woken;

        @Override
        public Stage<?> fire() {
            synchronized (gate) {
                woken = true;
                gate.notifyAll();
            }
            return null;
        }
    }

    Stage(Object future) {
        gate = new Gate(future);
    }

    /** Null while there is none. */
    Outcome<T> peek() {
        synchronized (gate) {
            if (outcome != null) {
                Vm.acquire(gate);
            }
            return outcome;
        }
    }

    /** Sets the outcome and returns this stage, or returns null if it has one already or none is given. */
    Stage<?> settle(Outcome<T> result) {
        if (result == null) {
            return null;
        }
        synchronized (gate) {
            if (outcome != null) {
                return null;
            }
            overwrite(result);
            return this;
        }
    }

    void overwrite(Outcome<T> result) {
        synchronized (gate) {
            outcome = result;
            Vm.release(gate);
        }
    }

    int reactionCount() {
        synchronized (gate) {
            int count = 0;
            for (Link link = top; link != null; link = link.below) {
                count++;
            }
            return count;
        }
    }

    /** Fires the reaction once there is an outcome, which may be now. */
    void react(Reaction reaction) {
        if (peek() != null) {
            propagate(reaction.fire());
            return;
        }
        synchronized (gate) {
            if (outcome == null) {
                Vm.release(reaction);
                top = new Link(reaction, top);
                return;
            }
        }
        Stage<?> completed = reaction.fire();
        propagate(this);
        propagate(completed);
    }

    /** Null if the time runs out. */
    Outcome<T> await(long nanos, boolean interruptible) throws InterruptedException {
        Outcome<T> seen = peek();
        ForkJoinPool pool = ForkJoinTask.getPool();
        while (seen == null && pool != null && pool == ForkJoinPool.commonPool() && pool.helpWithOwnSteps()) {
            seen = peek();
        }
        if (seen != null) {
            return seen;
        }
        boolean hasReactions;
        ForkJoinPool.beginBlocking();
        try {
            synchronized (gate) {
                sleep(nanos, interruptible);
                seen = peek();
                hasReactions = top != null;
            }
        } finally {
            ForkJoinPool.endBlocking();
        }
        if (seen != null && hasReactions) {
            propagate(this);
        }
        return seen;
    }

    /** Fires reactions without recursion and in java's order: newest first at the root, and oldest first below it. */
    static void propagate(Stage<?> root) {
        if (root == null) {
            return;
        }
        for (Reaction reaction = root.pop(); reaction != null; reaction = root.pop()) {
            Stage<?> completed = reaction.fire();
            if (completed != null) {
                root.pushAll(completed.popAll());
            }
        }
    }

    /** The gate is held. */
    private void sleep(long nanos, boolean interruptible) throws InterruptedException {
        if (outcome != null) {
            return;
        }
        Waiter waiter = new Waiter();
        top = new Link(waiter, top);
        try {
            while (!waiter.woken && nanos != 0) {
                if (interruptible) {
                    nanos = gate.await(nanos);
                } else {
                    gate.awaitUninterruptibly();
                }
            }
        } catch (InterruptedException interrupt) {
            Waits.throwUnlessOvertaken(interrupt, outcome != null);
        } finally {
            remove(waiter);
        }
    }

    private void remove(Reaction reaction) {
        for (Link above = null, link = top; link != null; above = link, link = link.below) {
            if (link.reaction == reaction && above == null) {
                top = link.below;
            } else if (link.reaction == reaction) {
                above.below = link.below;
            }
        }
    }

    private Reaction pop() {
        synchronized (gate) {
            if (top == null) {
                return null;
            }
            Reaction reaction = top.reaction;
            top = top.below;
            Vm.acquire(reaction);
            return reaction;
        }
    }

    private Link popAll() {
        synchronized (gate) {
            Link all = top;
            top = null;
            return all;
        }
    }

    private void pushAll(Link newest) {
        if (newest == null) {
            return;
        }
        synchronized (gate) {
            for (Link link = newest; link != null; link = link.below) {
                top = new Link(link.reaction, top);
            }
        }
    }
}
