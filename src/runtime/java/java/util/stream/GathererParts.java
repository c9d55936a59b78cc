package java.util.stream;

import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;

/** A gatherer that is made of its four functions. */
record GathererParts<T, A, R>(
        Supplier<A> initializer,
        Gatherer.Integrator<A, T, R> integrator,
        BinaryOperator<A> combiner,
        BiConsumer<A, Gatherer.Downstream<? super R>> finisher)
        implements Gatherer<T, A, R> {
    // The defaults are told by their identity.
    static final Supplier<?> NO_STATE = () -> null;
    static final BiConsumer<?, ?> NO_FINISHER = (state, downstream) -> {};
    static final BinaryOperator<?> NO_COMBINER = (lower, upper) -> {
        throw new UnsupportedOperationException("This combiner cannot be used!");
    };

    GathererParts {
        Objects.requireNonNull(initializer, "initializer");
        Objects.requireNonNull(integrator, "integrator");
        Objects.requireNonNull(combiner, "combiner");
        Objects.requireNonNull(finisher, "finisher");
    }
}
