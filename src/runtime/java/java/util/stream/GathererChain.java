package java.util.stream;

import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;

/** Two gatherers, of which the second takes in what the first yields. */
final class GathererChain<T, M, R> implements Gatherer<T, GathererChain.States, R> {
    private final Gatherer<T, Object, M> first;
    private final Gatherer<M, Object, R> second;

    static final class States {
        Object ofFirst;
        Object ofSecond;
        boolean isSecondDone;
    }

    GathererChain(Gatherer<T, ?, M> first, Gatherer<? super M, ?, ? extends R> second) {
        this.first = (Gatherer<T, Object, M>) first;
        this.second = (Gatherer<M, Object, R>) second;
    }

    @Override
    public Supplier<States> initializer() {
        return () -> {
            States states = new States();
            states.ofFirst = first.initializer().get();
            states.ofSecond = second.initializer().get();
            return states;
        };
    }

    @Override
    public Integrator<States, T, R> integrator() {
        Integrator<Object, T, M> integrator = first.integrator();
        return (states, element, downstream) -> {
            boolean wantsMore = integrator.integrate(states.ofFirst, element, between(states, downstream));
            return (wantsMore || integrator instanceof Integrator.Greedy) && !states.isSecondDone;
        };
    }

    @Override
    public BinaryOperator<States> combiner() {
        if (first.combiner() == Gatherer.defaultCombiner() || second.combiner() == Gatherer.defaultCombiner()) {
            return Gatherer.defaultCombiner();
        }
        return (lower, upper) -> {
            lower.ofFirst = first.combiner().apply(lower.ofFirst, upper.ofFirst);
            lower.ofSecond = second.combiner().apply(lower.ofSecond, upper.ofSecond);
            lower.isSecondDone |= upper.isSecondDone;
            return lower;
        };
    }

    @Override
    public BiConsumer<States, Downstream<? super R>> finisher() {
        return (states, downstream) -> {
            first.finisher().accept(states.ofFirst, between(states, downstream));
            second.finisher().accept(states.ofSecond, downstream);
        };
    }

    private Downstream<M> between(States states, Downstream<? super R> downstream) {
        Integrator<Object, M, R> integrator = second.integrator();
        return new Downstream<M>() {
            @Override
            public boolean push(M element) {
                if (!states.isSecondDone && !integrator.integrate(states.ofSecond, element, downstream)) {
                    states.isSecondDone = true;
                }
                return !states.isSecondDone;
            }

            @Override
            public boolean isRejecting() {
                return states.isSecondDone || downstream.isRejecting();
            }
        };
    }
}
