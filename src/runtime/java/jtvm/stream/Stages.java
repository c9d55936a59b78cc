package jtvm.stream;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import jtvm.lang.Vm;

/**
 * The plans that continue another. In a parallel stream, a stage with state first runs all that comes before it, and
 * the stages after it split its result afresh.
 */
final class Stages {
    private Stages() {}

    private abstract static class Stage extends Plan {
        final Plan before;

        Stage(Plan before) {
            this.before = before;
        }

        /** The stage as one thread runs it. */
        abstract Source over(Source source);

        /** Whether it needs all its input before it yields anything. */
        boolean isBarrier() {
            return false;
        }

        @Override
        final Source open() {
            Source source = before.open();
            return source instanceof Feed feed && !isBarrier() ? feed.through(this::over) : over(source);
        }

        @Override
        final Source openInsteadOfSplitting() {
            assumeOneThread();
            return open();
        }

        @Override
        boolean mayBeEndless() {
            return before.mayBeEndless();
        }

        @Override
        boolean isOrdered() {
            return before.isOrdered();
        }

        /** Splits the result of a stage that needs only a prefix of its input. */
        final Span splitPrefix(Function<Span, Span> inParallel) {
            if (before.mayBeEndless()) {
                return Span.of(Sources.drain(over(before.openInsteadOfSplitting())));
            }
            assumeEncounterOrder();
            return inParallel.apply(before.split());
        }
    }

    static Plan stateless(Plan plan, boolean keepsSize, UnaryOperator<Source> stage) {
        return new Stage(plan) {
            @Override
            Source over(Source source) {
                return stage.apply(source);
            }

            @Override
            Span split() {
                return before.split().through(stage, keepsSize);
            }

            @Override
            long size() {
                return keepsSize ? before.size() : UNKNOWN;
            }
        };
    }

    static Plan unordered(Plan plan) {
        return new Stage(plan) {
            @Override
            Source over(Source source) {
                return source;
            }

            @Override
            Span split() {
                return before.split();
            }

            @Override
            long size() {
                return before.size();
            }

            @Override
            boolean isOrdered() {
                return false;
            }
        };
    }

    static Plan distinct(Plan plan) {
        return new Stage(plan) {
            @Override
            Source over(Source source) {
                Set<Object> seen = new HashSet<>();
                return Sources.filter(source, seen::add);
            }

            @Override
            Span split() {
                if (!isOrdered()) {
                    // Whichever of two equal elements comes first in time is kept.
                    Set<Optional<Object>> seen = ConcurrentHashMap.newKeySet();
                    Predicate<Object> isNew = element -> seen.add(Optional.ofNullable(element));
                    return before.split().through(source -> Sources.filter(source, isNew), false);
                }
                Set<Object> all =
                        before.split()
                                .<Set<Object>>reduce(
                                        source -> new LinkedHashSet<Object>(Sources.drain(source)),
                                        (lower, upper) -> {
                                            lower.addAll(upper);
                                            return lower;
                                        });
                return Span.of(new ArrayList<Object>(all));
            }
        };
    }

    static Plan sorted(Plan plan, Comparator<Object> order) {
        return new Stage(plan) {
            @Override
            Source over(Source source) {
                Iterable<Object> barrier =
                        () -> {
                            List<Object> all = Sources.drain(source);
                            all.sort(order);
                            return all.iterator();
                        };
                return Sources.of(barrier);
            }

            @Override
            boolean isBarrier() {
                return true;
            }

            @Override
            Span split() {
                Object[] all = before.split().gather().toArray();
                Arrays.parallelSort(all, order);
                return Span.of(Arrays.asList(all));
            }

            @Override
            long size() {
                return before.size();
            }

            @Override
            boolean mayBeEndless() {
                return false;
            }

            @Override
            boolean isOrdered() {
                return true;
            }
        };
    }

    static Plan limit(Plan plan, long count) {
        return new Stage(plan) {
            @Override
            Source over(Source source) {
                return Sources.limit(source, count);
            }

            @Override
            Span split() {
                return splitPrefix(
                        span -> span.exact ? span.slice(0, count) : Span.of(span.prefix(element -> true, count)));
            }

            @Override
            long size() {
                return Math.min(before.size(), count);
            }

            @Override
            boolean mayBeEndless() {
                return false;
            }
        };
    }

    static Plan takeWhile(Plan plan, Predicate<Object> test) {
        return new Stage(plan) {
            @Override
            Source over(Source source) {
                return Sources.takeWhile(source, test);
            }

            @Override
            Span split() {
                return splitPrefix(span -> Span.of(span.prefix(test, Long.MAX_VALUE)));
            }
        };
    }

    static Plan skip(Plan plan, long count) {
        return new Stage(plan) {
            @Override
            Source over(Source source) {
                long[] left = {count};
                return Sources.filter(source, element -> left[0]-- <= 0);
            }

            @Override
            Span split() {
                assumeEncounterOrder();
                Span span = before.split();
                return (span.exact ? span : Span.of(span.gather())).slice(count, Long.MAX_VALUE);
            }

            @Override
            long size() {
                long size = before.size();
                return size == UNKNOWN ? size : Math.max(size - count, 0);
            }
        };
    }

    static Plan dropWhile(Plan plan, Predicate<Object> test) {
        return new Stage(plan) {
            @Override
            Source over(Source source) {
                boolean[] passing = {false};
                return Sources.filter(
                        source,
                        element -> {
                            passing[0] = passing[0] || !test.test(element);
                            return passing[0];
                        });
            }

            @Override
            Span split() {
                assumeEncounterOrder();
                return Span.of(before.split().suffix(test));
            }
        };
    }

    static void assumeOneThread() {
        Vm.assume("a parallel stream runs in one thread if it is iterated over, or cut short at an unknown length");
    }

    private static void assumeEncounterOrder() {
        Vm.assume(
                "limit, skip, takeWhile and dropWhile of a parallel stream go by encounter order, and nothing depends"
                        + " on which other elements are computed");
    }
}
