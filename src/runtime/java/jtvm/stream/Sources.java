package jtvm.stream;

import java.util.Iterator;
import java.util.Spliterator;
import java.util.function.LongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.BaseStream;
import jtvm.util.Checks;

/** The sources that keep state between calls. */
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
                    }
                    Object next = streams.pull();
                    if (next == END) {
                        return END;
                    }
                    inner = (BaseStream<?, ?>) next;
                    cursor = inner == null ? null : inner.iterator();
                }
                return cursor.next();
            }
        };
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
