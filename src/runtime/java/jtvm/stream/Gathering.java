package jtvm.stream;

import java.util.ArrayList;
import java.util.LinkedList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Gatherer;
import jtvm.lang.Vm;

/** The stage of a gatherer. */
final class Gathering extends Plan {
    private final Plan before;
    private final Gatherer<Object, Object, Object> gatherer;

    Gathering(Plan before, Gatherer<Object, Object, Object> gatherer) {
        this.before = before;
        this.gatherer = gatherer;
    }

    @Override
    Source open() {
        return new Gathered(before.open());
    }

    @Override
    Source openInsteadOfSplitting() {
        Stages.assumeOneThread();
        return open();
    }

    @Override
    Span split() {
        if (before.mayBeEndless()) {
            return Span.of(Sources.drain(openInsteadOfSplitting()));
        }
        Vm.assume("a gatherer of a parallel stream ends before any later stage begins, and one without a combiner"
                + " begins after all earlier ones have ended");
        if (gatherer.combiner() == Gatherer.defaultCombiner()) {
            return Span.of(Sources.drain(new Gathered(Sources.of(before.split().gather()))));
        }
        Part all = before.split().<Part>reduce(Part::new, Part::append);
        all.run.finish();
        return Span.of(all.results);
    }

    @Override
    boolean mayBeEndless() {
        return before.mayBeEndless();
    }

    @Override
    boolean isOrdered() {
        return before.isOrdered();
    }

    /** One state of the gatherer, and where its elements go. */
    private final class Run implements Gatherer.Downstream<Object> {
        private final Gatherer.Integrator<Object, Object, Object> integrator = gatherer.integrator();
        private final Predicate<Object> sink;
        private Object state = gatherer.initializer().get();
        private boolean isRejecting;

        /** Whether the integrator wants no more. */
        private boolean hasStopped;

        Run(Predicate<Object> sink) {
            this.sink = sink;
        }

        @Override
        public boolean push(Object element) {
            isRejecting = isRejecting || !sink.test(element);
            return !isRejecting;
        }

        @Override
        public boolean isRejecting() {
            return isRejecting;
        }

        /** Returns whether more is wanted. */
        boolean take(Object element) {
            boolean wantsMore = integrator.integrate(state, element, this);
            hasStopped = !wantsMore && !(integrator instanceof Gatherer.Integrator.Greedy);
            return !hasStopped && !isRejecting;
        }

        void finish() {
            gatherer.finisher().accept(state, this);
        }
    }

    /** What the gatherer makes of a source. For one who pulls, what an element gives waits until it is asked for. */
    private final class Gathered extends Feed {
        private final Source source;
        private final List<Object> kept = new LinkedList<>();
        private Run run;
        private boolean hasEnded;

        Gathered(Source source) {
            this.source = source;
        }

        @Override
        void into(Predicate<Object> sink) {
            run = new Run(sink);
            Sources.feed(source, run::take);
            run.finish();
        }

        @Override
        public Object pull() {
            if (run == null) {
                run = new Run(kept::add);
            }
            while (kept.isEmpty() && !hasEnded) {
                Object element = source.pull();
                hasEnded = element == END || !run.take(element);
                if (hasEnded) {
                    run.finish();
                }
            }
            return kept.isEmpty() ? END : kept.removeFirst();
        }
    }

    /** The state and the results of adjacent parts of a parallel stream. */
    private final class Part {
        final List<Object> results = new ArrayList<>();
        final Run run = new Run(results::add);

        Part(Source source) {
            Sources.feed(source, run::take);
        }

        Part append(Part upper) {
            if (!run.hasStopped) {
                run.state = gatherer.combiner().apply(run.state, upper.run.state);
                run.hasStopped = upper.run.hasStopped;
                results.addAll(upper.results);
            }
            return this;
        }
    }
}
