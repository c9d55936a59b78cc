package java.util.stream;

import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;

/** An intermediate operation of a stream, with state of its own, that may yield any number of elements for each. */
public interface Gatherer<T, A, R> {
    /** Where a gatherer's elements go. */
    @FunctionalInterface
    interface Downstream<T> {
        /** Returns whether any more are wanted. */
        boolean push(T element);

        default boolean isRejecting() {
            return false;
        }
    }

    /** Takes in one element, and returns whether it wants more. */
    @FunctionalInterface
    interface Integrator<A, T, R> {
        boolean integrate(A state, T element, Downstream<? super R> downstream);

        static <A, T, R> Integrator<A, T, R> of(Integrator<A, T, R> integrator) {
            return integrator;
        }

        static <A, T, R> Greedy<A, T, R> ofGreedy(Greedy<A, T, R> greedy) {
            return greedy;
        }

        /** One that never stops a stream of its own accord. */
        @FunctionalInterface
        interface Greedy<A, T, R> extends Integrator<A, T, R> {}
    }

    default Supplier<A> initializer() {
        return defaultInitializer();
    }

    Integrator<A, T, R> integrator();

    default BinaryOperator<A> combiner() {
        return defaultCombiner();
    }

    default BiConsumer<A, Downstream<? super R>> finisher() {
        return defaultFinisher();
    }

    default <RR> Gatherer<T, ?, RR> andThen(Gatherer<? super R, ?, ? extends RR> that) {
        return new GathererChain<T, R, RR>(this, Objects.requireNonNull(that));
    }

    static <A> Supplier<A> defaultInitializer() {
        return (Supplier<A>) GathererParts.NO_STATE;
    }

    static <A> BinaryOperator<A> defaultCombiner() {
        return (BinaryOperator<A>) GathererParts.NO_COMBINER;
    }

    static <A, R> BiConsumer<A, Downstream<? super R>> defaultFinisher() {
        return (BiConsumer<A, Downstream<? super R>>) GathererParts.NO_FINISHER;
    }

    static <T, R> Gatherer<T, Void, R> ofSequential(Integrator<Void, T, R> integrator) {
        return ofSequential(defaultInitializer(), integrator, defaultFinisher());
    }

    static <T, R> Gatherer<T, Void, R> ofSequential(
            Integrator<Void, T, R> integrator, BiConsumer<Void, Downstream<? super R>> finisher) {
        return ofSequential(defaultInitializer(), integrator, finisher);
    }

    static <T, A, R> Gatherer<T, A, R> ofSequential(Supplier<A> initializer, Integrator<A, T, R> integrator) {
        return ofSequential(initializer, integrator, defaultFinisher());
    }

    static <T, A, R> Gatherer<T, A, R> ofSequential(
            Supplier<A> initializer, Integrator<A, T, R> integrator, BiConsumer<A, Downstream<? super R>> finisher) {
        return of(initializer, integrator, defaultCombiner(), finisher);
    }

    static <T, R> Gatherer<T, Void, R> of(Integrator<Void, T, R> integrator) {
        return of(integrator, defaultFinisher());
    }

    static <T, R> Gatherer<T, Void, R> of(
            Integrator<Void, T, R> integrator, BiConsumer<Void, Downstream<? super R>> finisher) {
        return of(defaultInitializer(), integrator, (lower, upper) -> null, finisher);
    }

    static <T, A, R> Gatherer<T, A, R> of(
            Supplier<A> initializer,
            Integrator<A, T, R> integrator,
            BinaryOperator<A> combiner,
            BiConsumer<A, Downstream<? super R>> finisher) {
        return new GathererParts<>(initializer, integrator, combiner, finisher);
    }
}
