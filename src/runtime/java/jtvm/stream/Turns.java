package jtvm.stream;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.vm.Concurrent;

/**
 * Runs the action of a parallel forEachOrdered on one part after the other. A part that is ready too early is left
 * here, and the thread that finishes the part before it takes it over.
 */
@Concurrent
final class Turns {
    private final Gate gate = new Gate(this);
    private final Consumer<Object> action;

    /** By their first indices. */
    private final Map<Long, Part> early = new HashMap<>();

    private long next;

    private static final class Part {
        final long to;
        final Source elements;

        Part(long to, Source elements) {
            this.to = to;
            this.elements = elements;
        }
    }

    Turns(long first, Consumer<Object> action) {
        this.action = action;
        next = first;
    }

    void run(long from, long to, Source elements) {
        Part part = new Part(to, elements);
        if (!isDue(from)) {
            part = new Part(to, Sources.of(Sources.drain(elements)));
            if (leaveUnlessDue(from, part)) {
                return;
            }
        }
        for (; part != null; part = finish(part)) {
            Sources.forEach(part.elements, action);
        }
    }

    private boolean isDue(long from) {
        synchronized (gate) {
            if (next == from) {
                Vm.acquire(gate);
            }
            return next == from;
        }
    }

    private boolean leaveUnlessDue(long from, Part part) {
        synchronized (gate) {
            if (isDue(from)) {
                return false;
            }
            Vm.release(part);
            early.put(from, part);
            return true;
        }
    }

    /** Returns the next part if it has been left here. */
    private Part finish(Part part) {
        synchronized (gate) {
            Vm.release(gate);
            next = part.to;
            Part following = early.remove(next);
            if (following != null) {
                Vm.acquire(following);
            }
            return following;
        }
    }
}
