package java.util.concurrent;

import jtvm.vm.Concurrent;

/** The interfaces of reactive streams, in which a subscriber asks for the items that it can take. */
@Concurrent
public final class Flow {
    private Flow() {}

    public static int defaultBufferSize() {
        return 256;
    }

    /** A source of items. */
    @FunctionalInterface
    public interface Publisher<T> {
        void subscribe(Subscriber<? super T> subscriber);
    }

    /** Is told of items, one call at a time. */
    public interface Subscriber<T> {
        void onSubscribe(Subscription subscription);

        void onNext(T item);

        void onError(Throwable failure);

        void onComplete();
    }

    /** A subscriber's link to its publisher. */
    public interface Subscription {
        void request(long count);

        void cancel();
    }

    /** A subscriber that publishes in turn. */
    public interface Processor<T, R> extends Subscriber<T>, Publisher<R> {}
}
