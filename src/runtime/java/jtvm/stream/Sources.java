package jtvm.stream;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.BaseStream;
import jtvm.util.Checks;

/** The sources, and what one thread does with them. */
final class Sources {
    private Sources() {}

    static Source of(Iterable<?> elements) {
        return new Source() {
            private Iterator<?> cursor;

            @Override
            public Object pull() {
                if (cursor == null) {
                    cursor = elements.iterator();
                }
                return cursor.hasNext() ? cursor.next() : END;
            }
        };
    }

    static Source of(Spliterator<?> spliterator) {
        Object[] slot = new Object[1];
        return () -> spliterator.tryAdvance(element -> slot[0] = element) ? slot[0] : Source.END;
    }

    static Source indexed(long from, long to, LongFunction<?> elementAt) {
        return new Source() {
            private long next = from;

            @Override
            public Object pull() {
                return next < to ? elementAt.apply(next++) : END;
            }
        };
    }

    static <T> Source iterate(T seed, UnaryOperator<T> step) {
        return new Source() {
            private T last = seed;
            private boolean started;

            @Override
            public Object pull() {
                if (started) {
                    last = step.apply(last);
                }
                started = true;
                return last;
            }
        };
    }

    static Source flatten(Source streams) {
        return new Source() {
            private BaseStream<?, ?> inner;
            private Iterator<?> cursor;

            @Override
            public Object pull() {
                while (inner == null || !cursor.hasNext()) {
                    if (inner != null) {
                        inner.close();
                        inner = null;
                    }
                    Object next = streams.pull();
                    if (next == END) {
                        return END;
                    }
                    inner = (BaseStream<?, ?>) next;
                    cursor = inner == null ? null : inner.sequential().iterator();
                }
                return cursor.next();
            }
        };
    }

    static Source concat(Source first, Source second) {
        return new Source() {
            private boolean firstEnded;

            @Override
            public Object pull() {
                Object element = firstEnded ? END : first.pull();
                firstEnded = element == END;
                return firstEnded ? second.pull() : element;
            }
        };
    }

    static <T> Source map(Source source, Function<T, ?> function) {
        return () -> {
            Object element = source.pull();
            return element == Source.END ? element : function.apply((T) element);
        };
    }

    static <T> Source filter(Source source, Predicate<T> test) {
        return () -> {
            Object element = source.pull();
            while (element != Source.END && !test.test((T) element)) {
                element = source.pull();
            }
            return element;
        };
    }

    static <T> Source takeWhile(Source source, Predicate<T> test) {
        return Sources.<T>map(source, element -> test.test(element) ? element : Source.END);
    }

    /** At most so many elements. It counts only those that it gets, and so can be fed one at a time. */
    static Source limit(Source source, long count) {
        return new Source() {
            private long left = count;

            @Override
            public Object pull() {
                Object element = left > 0 ? source.pull() : END;
                left -= element == END ? 0 : 1;
                return element;
            }
        };
    }

    /** Gives the sink one element after the other, for as long as it returns true. */
    static void feed(Source source, Predicate<Object> sink) {
        if (source instanceof Feed feed) {
            feed.into(sink);
            return;
        }
        Object element = source.pull();
        while (element != Source.END && sink.test(element)) {
            element = source.pull();
        }
    }

    static Object first(Source source) {
        if (!(source instanceof Feed feed)) {
            return source.pull();
        }
        Object[] found = {Source.END};
        feed.into(element -> {
            found[0] = element;
            return false;
        });
        return found[0];
    }

    static <T> void forEach(Source source, Consumer<T> action) {
        if (source instanceof Feed feed) {
            feed.into(element -> {
                action.accept((T) element);
                return true;
            });
            return;
        }
        for (Object element = source.pull(); element != Source.END; element = source.pull()) {
            action.accept((T) element);
        }
    }

    static <T, U> U fold(Source source, U result, BiFunction<U, ? super T, U> accumulator) {
        if (source instanceof Feed) {
            Object[] sum = {result};
            Sources.<T>forEach(source, element -> sum[0] = accumulator.apply((U) sum[0], element));
            return (U) sum[0];
        }
        for (Object element = source.pull(); element != Source.END; element = source.pull()) {
            result = accumulator.apply(result, (T) element);
        }
        return result;
    }

    static List<Object> drain(Source source) {
        List<Object> all = new ArrayList<>();
        if (source instanceof Feed feed) {
            feed.into(all::add);
            return all;
        }
        for (Object element = source.pull(); element != Source.END; element = source.pull()) {
            all.add(element);
        }
        return all;
    }

    static <T> Iterator<T> iterator(Source source) {
        return new Iterator<T>() {
            private Object ahead;
            private boolean fetched;

            @Override
            public boolean hasNext() {
                if (!fetched) {
                    ahead = source.pull();
                    fetched = true;
                }
                return ahead != Source.END;
            }

            @Override
            public T next() {
                Checks.more(hasNext());
                fetched = false;
                return (T) ahead;
            }
        };
    }
}
