package jtvm.stream;

import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collector;
import java.util.stream.DoubleStream;
import java.util.stream.Gatherer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import jtvm.util.Lists;

/** A stream. Each operation extends its plan, and the last one runs that in one thread or in many. */
public final class Pipeline<T> implements Stream<T> {
    private final Plan plan;
    private Runnable closer;
    private boolean parallel;
    private boolean used;

    private Pipeline(Plan plan) {
        this.plan = plan;
    }

    public static <T> Stream<T> over(Iterable<T> elements) {
        return new Pipeline<>(
                elements instanceof Collection<?> collection
                        ? Origins.of(collection)
                        : Origins.inTurn(Sources.of(elements)));
    }

    public static <T> Stream<T> over(Spliterator<T> elements) {
        return new Pipeline<>(Origins.of(elements));
    }

    public static <T> Stream<T> indexed(long from, long to, LongFunction<T> elementAt) {
        return new Pipeline<>(Origins.indexed(from, to, elementAt));
    }

    public static <T> Stream<T> iterate(T seed, UnaryOperator<T> step) {
        return new Pipeline<>(Origins.inTurn(Sources.iterate(seed, step)));
    }

    public static <T> Stream<T> iterate(T seed, Predicate<? super T> test, UnaryOperator<T> step) {
        return new Pipeline<>(Origins.inTurn(Sources.takeWhile(Sources.iterate(seed, step), test)));
    }

    public static <T> Stream<T> generate(Supplier<? extends T> supplier) {
        return new Pipeline<>(Origins.generated(supplier));
    }

    /** The supplier's results up to the first null, in order. Only one thread calls it. */
    public static <T> Stream<T> inTurn(Supplier<? extends T> supplier) {
        return new Pipeline<>(Origins.inTurn(() -> Objects.<Object>requireNonNullElse(supplier.get(), Source.END)));
    }

    public static <T> Stream<T> concat(Stream<? extends T> first, Stream<? extends T> second) {
        Pipeline<T> both = new Pipeline<>(Origins.concat(planOf(first), planOf(second)));
        both.parallel = first.isParallel() || second.isParallel();
        return both.onClose(first::close).onClose(second::close);
    }

    @Override
    public Stream<T> filter(Predicate<? super T> test) {
        Objects.requireNonNull(test);
        return then(Stages.stateless(plan, false, source -> Sources.filter(source, test)));
    }

    @Override
    public <R> Stream<R> map(Function<? super T, ? extends R> function) {
        Objects.requireNonNull(function);
        return then(Stages.stateless(plan, true, source -> Sources.map(source, function)));
    }

    @Override
    public <R> Stream<R> flatMap(Function<? super T, ? extends Stream<? extends R>> function) {
        return flattened(function);
    }

    @Override
    public IntStream mapToInt(ToIntFunction<? super T> function) {
        return new IntPipeline(this.<Integer>map(element -> function.applyAsInt(element)));
    }

    @Override
    public IntStream flatMapToInt(Function<? super T, ? extends IntStream> function) {
        return new IntPipeline(this.<Integer>flattened(function));
    }

    @Override
    public LongStream mapToLong(ToLongFunction<? super T> function) {
        return new LongPipeline(this.<Long>map(element -> function.applyAsLong(element)));
    }

    @Override
    public LongStream flatMapToLong(Function<? super T, ? extends LongStream> function) {
        return new LongPipeline(this.<Long>flattened(function));
    }

    @Override
    public DoubleStream mapToDouble(ToDoubleFunction<? super T> function) {
        return new DoublePipeline(this.<Double>map(element -> function.applyAsDouble(element)));
    }

    @Override
    public DoubleStream flatMapToDouble(Function<? super T, ? extends DoubleStream> function) {
        return new DoublePipeline(this.<Double>flattened(function));
    }

    @Override
    public <R> Stream<R> gather(Gatherer<? super T, ?, R> gatherer) {
        return then(new Gathering(plan, (Gatherer<Object, Object, Object>) Objects.requireNonNull(gatherer)));
    }

    @Override
    public Stream<T> distinct() {
        return then(Stages.distinct(plan));
    }

    @Override
    public Stream<T> sorted() {
        return sorted(null);
    }

    @Override
    public Stream<T> sorted(Comparator<? super T> order) {
        return then(Stages.sorted(plan, (Comparator<Object>) order));
    }

    @Override
    public Stream<T> peek(Consumer<? super T> action) {
        return this.<T>map(
                element -> {
                    action.accept(element);
                    return element;
                });
    }

    @Override
    public Stream<T> limit(long count) {
        return then(Stages.limit(plan, checked(count)));
    }

    @Override
    public Stream<T> skip(long count) {
        return then(Stages.skip(plan, checked(count)));
    }

    @Override
    public Stream<T> takeWhile(Predicate<? super T> test) {
        return then(Stages.takeWhile(plan, (Predicate<Object>) test));
    }

    @Override
    public Stream<T> dropWhile(Predicate<? super T> test) {
        return then(Stages.dropWhile(plan, (Predicate<Object>) test));
    }

    @Override
    public void forEach(Consumer<? super T> action) {
        this.<Object>evaluate(
                source -> {
                    Sources.forEach(source, action);
                    return null;
                },
                (lower, upper) -> null);
    }

    @Override
    public void forEachOrdered(Consumer<? super T> action) {
        if (parallel) {
            use().split().forEachOrdered((Consumer<Object>) action);
        } else {
            forEach(action);
        }
    }

    @Override
    public Object[] toArray() {
        return (parallel ? use().split().gather() : Sources.drain(use().open())).toArray();
    }

    @Override
    public <A> A[] toArray(IntFunction<A[]> generator) {
        Object[] all = toArray();
        return Lists.copyInto(all, generator.apply(all.length));
    }

    @Override
    public T reduce(T identity, BinaryOperator<T> operator) {
        return this.<T>reduce(identity, operator, operator);
    }

    @Override
    public <U> U reduce(
            U identity, BiFunction<U, ? super T, U> accumulator, BinaryOperator<U> combiner) {
        return this.<U>evaluate(source -> Sources.<T, U>fold(source, identity, accumulator), combiner);
    }

    @Override
    public Optional<T> reduce(BinaryOperator<T> operator) {
        Function<Source, Object> fold =
                source -> {
                    if (source instanceof Feed) {
                        return Sources.<T, Object>fold(
                                source,
                                Source.END,
                                (sum, next) -> sum == Source.END ? next : operator.apply((T) sum, next));
                    }
                    Object first = source.pull();
                    return first == Source.END ? first : Sources.<T, T>fold(source, (T) first, operator);
                };
        BinaryOperator<Object> combiner =
                (lower, upper) -> {
                    if (lower == Source.END || upper == Source.END) {
                        return lower == Source.END ? upper : lower;
                    }
                    return operator.apply((T) lower, (T) upper);
                };
        return optional(this.<Object>evaluate(fold, combiner));
    }

    @Override
    public <R> R collect(
            Supplier<R> supplier, BiConsumer<R, ? super T> accumulator, BiConsumer<R, R> combiner) {
        return this.<R>collectParts(
                supplier,
                accumulator,
                (lower, upper) -> {
                    combiner.accept(lower, upper);
                    return lower;
                });
    }

    @Override
    public <R, A> R collect(Collector<? super T, A, R> collector) {
        Set<Collector.Characteristics> traits = collector.characteristics();
        BiConsumer<A, ? super T> accumulator = collector.accumulator();
        A container;
        if (parallel && sharesContainer(traits)) {
            A shared = collector.supplier().get();
            forEach(element -> accumulator.accept(shared, element));
            container = shared;
        } else {
            container = this.<A>collectParts(collector.supplier(), accumulator, collector.combiner());
        }
        return traits.contains(Collector.Characteristics.IDENTITY_FINISH)
                ? (R) container
                : collector.finisher().apply(container);
    }

    @Override
    public Optional<T> min(Comparator<? super T> order) {
        return reduce(BinaryOperator.<T>minBy(order));
    }

    @Override
    public Optional<T> max(Comparator<? super T> order) {
        return reduce(BinaryOperator.<T>maxBy(order));
    }

    @Override
    public long count() {
        long size = plan.size();
        if (size != Plan.UNKNOWN) {
            use();
            return size;
        }
        Function<Source, Long> counter =
                source -> {
                    if (source instanceof Feed) {
                        return Sources.<Object, Long>fold(source, 0L, (sum, element) -> sum + 1);
                    }
                    long count = 0;
                    while (source.pull() != Source.END) {
                        count++;
                    }
                    return count;
                };
        return this.<Long>evaluate(counter, Long::sum);
    }

    @Override
    public boolean anyMatch(Predicate<? super T> test) {
        return ((Pipeline<T>) filter(test)).find(false) != Source.END;
    }

    @Override
    public boolean allMatch(Predicate<? super T> test) {
        return !anyMatch(element -> !test.test(element));
    }

    @Override
    public boolean noneMatch(Predicate<? super T> test) {
        return !anyMatch(test);
    }

    @Override
    public Optional<T> findFirst() {
        return optional(find(true));
    }

    @Override
    public Optional<T> findAny() {
        return optional(find(false));
    }

    @Override
    public Spliterator<T> spliterator() {
        return Spliterators.spliteratorUnknownSize(iterator(), plan.isOrdered() ? Spliterator.ORDERED : 0);
    }

    @Override
    public Iterator<T> iterator() {
        return Sources.iterator(parallel ? use().openInsteadOfSplitting() : use().open());
    }

    @Override
    public Stream<T> unordered() {
        return then(Stages.unordered(plan));
    }

    @Override
    public boolean isParallel() {
        return parallel;
    }

    @Override
    public Stream<T> sequential() {
        parallel = false;
        return this;
    }

    @Override
    public Stream<T> parallel() {
        parallel = true;
        return this;
    }

    @Override
    public Stream<T> onClose(Runnable handler) {
        Runnable earlier = closer;
        closer =
                earlier == null
                        ? handler
                        : () -> {
                            try {
                                earlier.run();
                            } finally {
                                handler.run();
                            }
                        };
        return this;
    }

    @Override
    public void close() {
        Runnable handlers = closer;
        closer = null;
        used = true;
        if (handlers != null) {
            handlers.run();
        }
    }

    private static Plan planOf(Stream<?> stream) {
        if (stream instanceof Pipeline<?> own) {
            return own.use();
        }
        Iterator<Object> cursor = (Iterator<Object>) stream.iterator();
        Iterable<Object> elements = () -> cursor;
        return Origins.inTurn(Sources.of(elements));
    }

    private <R> Stream<R> then(Plan next) {
        use();
        Pipeline<R> stage = new Pipeline<>(next);
        stage.closer = closer;
        stage.parallel = parallel;
        return stage;
    }

    private Plan use() {
        if (used) {
            throw new IllegalStateException("stream has already been operated upon or closed");
        }
        used = true;
        return plan;
    }

    private <R> Stream<R> flattened(Function<? super T, ?> function) {
        return then(Stages.stateless(plan, false, source -> Sources.flatten(Sources.map(source, function))));
    }

    /** Does the work on the whole stream, or on each of its parts. */
    private <R> R evaluate(Function<Source, R> work, BinaryOperator<R> combiner) {
        return parallel ? use().split().<R>reduce(work, combiner) : work.apply(use().open());
    }

    private <A> A collectParts(
            Supplier<A> supplier, BiConsumer<A, ? super T> accumulator, BinaryOperator<A> combiner) {
        return this.<A>evaluate(
                source -> {
                    A container = supplier.get();
                    if (source instanceof Feed) {
                        Sources.<T>forEach(source, element -> accumulator.accept(container, element));
                        return container;
                    }
                    for (Object element = source.pull(); element != Source.END; element = source.pull()) {
                        accumulator.accept(container, (T) element);
                    }
                    return container;
                },
                combiner);
    }

    private boolean sharesContainer(Set<Collector.Characteristics> traits) {
        return traits.contains(Collector.Characteristics.CONCURRENT)
                && (traits.contains(Collector.Characteristics.UNORDERED) || !plan.isOrdered());
    }

    private Object find(boolean first) {
        use();
        if (!parallel) {
            return Sources.first(plan.open());
        }
        if (plan.mayBeEndless()) {
            return Sources.first(plan.openInsteadOfSplitting());
        }
        return plan.split().find(first && plan.isOrdered());
    }

    private Optional<T> optional(Object element) {
        return element == Source.END ? Optional.empty() : Optional.of((T) element);
    }

    private static long checked(long count) {
        if (count < 0) {
            throw new IllegalArgumentException(Long.toString(count));
        }
        return count;
    }
}
