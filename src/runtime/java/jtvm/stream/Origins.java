package jtvm.stream;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.RandomAccess;
import java.util.Spliterator;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import jtvm.lang.Vm;
import jtvm.util.Checks;
import jtvm.util.IndexSpliterator;
import jtvm.util.IteratorSpliterator;

/** The plans that a stream begins with. */
final class Origins {
    private Origins() {}

    static Plan indexed(long from, long to, LongFunction<?> elementAt) {
        return new Plan() {
            @Override
            Source open() {
                return Sources.indexed(from, to, elementAt);
            }

            @Override
            Span split() {
                return Span.indexed(from, to, elementAt);
            }

            @Override
            long size() {
                return Math.max(0, to - from);
            }

            @Override
            boolean mayBeEndless() {
                return to > from && to - from < 0;
            }
        };
    }

    static Plan generated(Supplier<?> supplier) {
        return new Plan() {
            @Override
            Source open() {
                return () -> supplier.get();
            }

            @Override
            Span split() {
                return Span.indexed(0, Long.MAX_VALUE / 4, i -> supplier.get());
            }

            @Override
            boolean isOrdered() {
                return false;
            }
        };
    }

    static Plan of(Collection<?> elements) {
        return new Plan() {
            @Override
            Source open() {
                return Sources.of(elements);
            }

            @Override
            Span split() {
                if (elements instanceof ArrayList<?> list) {
                    return splitInPlace(list);
                }
                Spliterator<?> own = elements.spliterator();
                if (!(own instanceof IteratorSpliterator || own instanceof IndexSpliterator)) {
                    return splitBy(own);
                }
                return elements instanceof RandomAccess ? Span.of(Sources.drain(open())) : splitCopy(open());
            }

            @Override
            long size() {
                return elements.size();
            }
        };
    }

    static Plan of(Spliterator<?> elements) {
        return new Plan() {
            @Override
            Source open() {
                return Sources.of(elements);
            }

            @Override
            Span split() {
                return elements instanceof IteratorSpliterator ? splitCopy(open()) : splitBy(elements);
            }

            @Override
            boolean mayBeEndless() {
                return elements.estimateSize() == Long.MAX_VALUE;
            }

            @Override
            boolean isOrdered() {
                return (elements.characteristics() & Spliterator.ORDERED) != 0;
            }
        };
    }

    /** For a source that only one thread at a time may pull from. */
    static Plan inTurn(Source source) {
        return new Plan() {
            @Override
            Source open() {
                return source;
            }

            @Override
            Span split() {
                return splitCopy(source);
            }

            @Override
            boolean mayBeEndless() {
                return true;
            }
        };
    }

    static Plan concat(Plan first, Plan second) {
        return new Plan() {
            @Override
            Source open() {
                return Sources.concat(first.open(), second.open());
            }

            @Override
            Span split() {
                assumeEvenSplit();
                return first.split().followedBy(second.split());
            }

            @Override
            boolean mayBeEndless() {
                return first.mayBeEndless() || second.mayBeEndless();
            }

            @Override
            boolean isOrdered() {
                return first.isOrdered() && second.isOrdered();
            }

            @Override
            Source openInsteadOfSplitting() {
                return Sources.concat(first.openInsteadOfSplitting(), second.openInsteadOfSplitting());
            }
        };
    }

    private static void assumeEvenSplit() {
        Vm.assume("a parallel stream over anything but an array, a range or an indexed list is split as a list is");
    }

    private static Span splitCopy(Source source) {
        assumeEvenSplit();
        return Span.of(Sources.drain(source));
    }

    /** Each part fails at its end if the list has changed its size. */
    private static Span splitInPlace(ArrayList<?> list) {
        int size = list.size();
        Source check =
                () -> {
                    Checks.unchanged(list.size(), size);
                    return Source.END;
                };
        LongFunction<Object> elementAt = i -> i < list.size() ? list.get((int) i) : check.pull();
        return new Span(0, size, true, (from, to) -> Sources.concat(Sources.indexed(from, to, elementAt), check));
    }

    /** Has the program's own spliterator cut the pieces, which then stand for one index each. */
    private static Span splitBy(Spliterator<?> whole) {
        assumeEvenSplit();
        long grain = Math.max(whole.estimateSize() / Parallel.parts(), 1);
        List<Spliterator<?>> pieces = new ArrayList<>();
        ArrayDeque<Spliterator<?>> uncut = new ArrayDeque<>();
        uncut.push(whole);
        while (!uncut.isEmpty()) {
            Spliterator<?> front = uncut.peek().estimateSize() > grain ? uncut.peek().trySplit() : null;
            if (front == null) {
                pieces.add(uncut.pop());
            } else {
                uncut.push(front);
            }
        }
        Parallel.Work<Source> opener =
                (from, to) -> {
                    Source all = () -> Source.END;
                    for (long i = to - 1; i >= from; i--) {
                        all = Sources.concat(Sources.of(pieces.get((int) i)), all);
                    }
                    return all;
                };
        return new Span(0, pieces.size(), false, 1, opener);
    }
}
