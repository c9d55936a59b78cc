package jtvm.stream;

import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * A source that would rather push its elements than have them pulled, as everything after a gatherer would.
 *
 * <p>A gatherer sees from each push whether more is wanted, and may push without end until it is not. So the later
 * stages must run inside the push. They are written to pull, and get each element through a {@link Mailbox}.
 */
abstract class Feed implements Source {
    /** Gives the sink one element after the other, until it returns false. It takes the place of all pulls. */
    abstract void into(Predicate<Object> sink);

    /** The feed of what a stage makes of this one. The stage must bear being pulled again after an end of its input. */
    final Feed through(UnaryOperator<Source> stage) {
        Source pulled = stage.apply(this);
        return new Feed() {
            @Override
            public Object pull() {
                return pulled.pull();
            }

            @Override
            void into(Predicate<Object> sink) {
                Mailbox mailbox = new Mailbox(stage, sink);
                // A stage such as `limit(0)` wants nothing at all.
                if (mailbox.deliver(END)) {
                    Feed.this.into(mailbox::deliver);
                }
            }
        };
    }

    /** The input of a stage, which holds one element at most and pretends to have ended while it is empty. */
    private static final class Mailbox implements Source {
        private final Source output;
        private final Predicate<Object> sink;
        private Object held = END;
        private boolean wasFoundEmpty;

        Mailbox(UnaryOperator<Source> stage, Predicate<Object> sink) {
            output = stage.apply(this);
            this.sink = sink;
        }

        @Override
        public Object pull() {
            Object element = held;
            held = END;
            wasFoundEmpty = element == END;
            return element;
        }

        /** Returns whether more is wanted: the sink goes on, and the stage has ended only for want of input. */
        boolean deliver(Object element) {
            held = element;
            wasFoundEmpty = false;
            for (Object result = output.pull(); result != END; result = output.pull()) {
                if (!sink.test(result)) {
                    return false;
                }
            }
            return wasFoundEmpty;
        }
    }
}
