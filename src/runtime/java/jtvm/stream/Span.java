package jtvm.stream;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** The elements of a parallel stream: a range of indices, any part of which can be opened on its own. */
final class Span {
    final long from;
    final long to;

    /** Whether each index stands for one element. */
    final boolean exact;

    private final long grain;
    private final Parallel.Work<Source> opener;

    Span(long from, long to, boolean exact, Parallel.Work<Source> opener) {
        this(from, to, exact, (to - from) / Parallel.parts(), opener);
    }

    Span(long from, long to, boolean exact, long grain, Parallel.Work<Source> opener) {
        this.from = from;
        this.to = to;
        this.exact = exact;
        this.grain = grain;
        this.opener = opener;
    }

    static Span indexed(long from, long to, LongFunction<?> elementAt) {
        return new Span(from, Math.max(from, to), true, (low, high) -> Sources.indexed(low, high, elementAt));
    }

    static Span of(List<?> elements) {
        return indexed(0, elements.size(), i -> elements.get((int) i));
    }

    Source open(long low, long high) {
        return opener.on(low, high);
    }

    /** Puts each part through a stage that has no state. */
    Span through(UnaryOperator<Source> stage, boolean keepsSize) {
        return new Span(from, to, exact && keepsSize, grain, (low, high) -> stage.apply(open(low, high)));
    }

    /** For an exact span only. */
    Span slice(long skipped, long most) {
        long low = from + Math.min(skipped, to - from);
        return new Span(low, low + Math.min(most, to - low), true, opener);
    }

    /** The lengths of the two must not overflow when added. */
    Span followedBy(Span other) {
        long length = to - from;
        Parallel.Work<Source> both =
                (low, high) -> {
                    Source first = open(from + Math.min(low, length), from + Math.min(high, length));
                    long otherLow = other.from + Math.max(low - length, 0);
                    return Sources.concat(first, other.open(otherLow, other.from + Math.max(high - length, 0)));
                };
        return new Span(0, length + (other.to - other.from), exact && other.exact, both);
    }

    <R> R reduce(Function<Source, R> work, BinaryOperator<R> combiner) {
        return Parallel.<R>reduce(from, to, grain, (low, high) -> work.apply(open(low, high)), combiner);
    }

    List<Object> gather() {
        BinaryOperator<List<Object>> append =
                (lower, upper) -> {
                    lower.addAll(upper);
                    return lower;
                };
        if (!exact) {
            return this.<List<Object>>reduce(Sources::drain, append);
        }
        Parallel.Work<List<Object>> work = (low, high) -> Sources.drain(open(low, high));
        return Parallel.<List<Object>>reduceFromHighest(from, to, grain, work, append);
    }

    void forEachOrdered(Consumer<Object> action) {
        Turns turns = new Turns(from, action);
        Parallel.Work<Object> work =
                (low, high) -> {
                    turns.run(low, high, open(low, high));
                    return null;
                };
        Parallel.<Object>reduce(from, to, grain, work, (lower, upper) -> null);
    }

    /** The first element, or that of whichever part yields one first; {@link Source#END} if there is none. */
    Object find(boolean first) {
        Cutoff cutoff = new Cutoff();
        Parallel.Work<Object> work =
                (low, high) -> {
                    Object found = cutoff.excludes(low) ? Source.END : open(low, high).pull();
                    if (found == Source.END) {
                        return found;
                    }
                    if (first) {
                        cutoff.lowerTo(high);
                    }
                    return first || cutoff.endAll() ? found : Source.END;
                };
        return Parallel.<Object>reduce(from, to, grain, work, (lower, upper) -> lower != Source.END ? lower : upper);
    }

    /** The elements before the first that fails the test, and at most so many. Parts beyond that may not be run. */
    List<Object> prefix(Predicate<Object> test, long most) {
        Cutoff cutoff = new Cutoff();
        Parallel.Work<Run> work =
                (low, high) -> {
                    Run run = new Run();
                    if (!cutoff.excludes(low) && run.take(open(low, high), test, most)) {
                        cutoff.lowerTo(high);
                    }
                    return run;
                };
        Run all = Parallel.<Run>reduce(from, to, grain, work, Run::append);
        int end = all.mark == Run.NONE ? all.elements.size() : all.mark;
        return all.elements.subList(0, (int) Math.min(end, most));
    }

    /** The elements from the first on that fails the test. */
    List<Object> suffix(Predicate<Object> test) {
        Run all = this.<Run>reduce(source -> Run.marked(source, test), Run::append);
        return all.elements.subList(all.mark == Run.NONE ? all.elements.size() : all.mark, all.elements.size());
    }

    /** The elements of adjacent parts, and the first place among them where a prefix ends. */
    private static final class Run {
        static final int NONE = -1;

        final List<Object> elements = new ArrayList<>();
        int mark = NONE;

        static Run marked(Source source, Predicate<Object> test) {
            Run run = new Run();
            for (Object element = source.pull(); element != Source.END; element = source.pull()) {
                if (run.mark == NONE && !test.test(element)) {
                    run.mark = run.elements.size();
                }
                run.elements.add(element);
            }
            return run;
        }

        /** Returns whether the prefix ends here. */
        boolean take(Source source, Predicate<Object> test, long most) {
            while (elements.size() < most) {
                Object element = source.pull();
                if (element == Source.END) {
                    return false;
                }
                if (!test.test(element)) {
                    break;
                }
                elements.add(element);
            }
            mark = elements.size();
            return true;
        }

        Run append(Run upper) {
            if (mark == NONE && upper.mark != NONE) {
                mark = elements.size() + upper.mark;
            }
            elements.addAll(upper.elements);
            return this;
        }
    }
}
