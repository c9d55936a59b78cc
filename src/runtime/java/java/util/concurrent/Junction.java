package java.util.concurrent;

import java.util.function.Function;
import jtvm.sync.Gate;
import jtvm.vm.Concurrent;

/** A reaction that waits on the stacks of two stages, for both or for either, and fires once. */
@Concurrent
final class Junction implements Stage.Reaction {
    private final Gate gate = new Gate(this);
    private final Stage<?> first;
    private final Stage<?> second;
    private final boolean needsBoth;
    private final Function<Outcome<?>, Stage<?>> action;
    private boolean fired;

    private Junction(Stage<?> first, Stage<?> second, boolean needsBoth, Function<Outcome<?>, Stage<?>> action) {
        this.first = first;
        this.second = second;
        this.needsBoth = needsBoth;
        this.action = action;
    }

    /** The action gets the first stage's outcome, unless only the second has failed. */
    static void ofBoth(Stage<?> first, Stage<?> second, Function<Outcome<?>, Stage<?>> action) {
        new Junction(first, second, true, action).attach();
    }

    /** The action gets the first stage's outcome, unless only the second has one. */
    static void ofEither(Stage<?> first, Stage<?> second, Function<Outcome<?>, Stage<?>> action) {
        new Junction(first, second, false, action).attach();
    }

    @Override
    public Stage<?> fire() {
        Outcome<?> outcome;
        synchronized (gate) {
            outcome = fired ? null : combined(first.peek(), second.peek());
            if (outcome == null) {
                return null;
            }
            fired = true;
        }
        return action.apply(outcome);
    }

    private void attach() {
        first.react(this);
        second.react(this);
    }

    private Outcome<?> combined(Outcome<?> a, Outcome<?> b) {
        if (!needsBoth) {
            return a != null ? a : b;
        }
        if (a == null || b == null) {
            return null;
        }
        return a.failure == null && b.failure != null ? b : a;
    }
}
