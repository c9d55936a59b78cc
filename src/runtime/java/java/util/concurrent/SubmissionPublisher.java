package java.util.concurrent;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.sync.Waits;
import jtvm.util.Checks;
import jtvm.util.Maps;
import jtvm.vm.Concurrent;

/** Publishes submitted items to each subscriber through a bounded buffer. It keeps its monitor while it waits. */
@Concurrent
public class SubmissionPublisher<T> implements Flow.Publisher<T>, AutoCloseable {
    private final Gate gate = new Gate(this);
    private final Executor executor;
    private final int capacity;
    private final BiConsumer<? super Flow.Subscriber<? super T>, ? super Throwable> handler;
    private final List<Feed> feeds = new ArrayList<>();
    private Outcome<Void> ending;

    public SubmissionPublisher() {
        this(ForkJoinPool.commonPool(), Flow.defaultBufferSize());
    }

    public SubmissionPublisher(Executor executor, int capacity) {
        this(executor, capacity, null);
    }

    public SubmissionPublisher(
            Executor executor,
            int capacity,
            BiConsumer<? super Flow.Subscriber<? super T>, ? super Throwable> handler) {
        this.handler = handler;
        Checks.argument(capacity > 0);
        this.executor = Objects.requireNonNull(executor);
        this.capacity = Maps.tableLength(capacity);
    }

    @Override
    public synchronized void subscribe(Flow.Subscriber<? super T> subscriber) {
        Feed earlier = feedOf(Objects.requireNonNull(subscriber));
        if (earlier != null) {
            earlier.refuse(new IllegalStateException("Duplicate subscribe"));
            return;
        }
        Feed feed = new Feed(subscriber);
        synchronized (gate) {
            Vm.release(feed);
            feeds.add(feed);
        }
        feed.schedule();
    }

    public int submit(T item) {
        return publish(item, Vm.FOREVER, null);
    }

    public int offer(T item, BiPredicate<Flow.Subscriber<? super T>, ? super T> onDrop) {
        return publish(item, 0, onDrop);
    }

    public int offer(
            T item, long timeout, TimeUnit unit, BiPredicate<Flow.Subscriber<? super T>, ? super T> onDrop) {
        return publish(item, Waits.nanos(timeout, unit), onDrop);
    }

    public Throwable getClosedException() {
        synchronized (gate) {
            return ending == null ? null : ending.failure;
        }
    }

    public synchronized List<Flow.Subscriber<? super T>> getSubscribers() {
        List<Flow.Subscriber<? super T>> subscribers = new ArrayList<>();
        for (Feed feed : openFeeds()) {
            subscribers.add(feed.subscriber);
        }
        return subscribers;
    }

    public synchronized boolean isSubscribed(Flow.Subscriber<? super T> subscriber) {
        return feedOf(Objects.requireNonNull(subscriber)) != null;
    }

    public synchronized long estimateMinimumDemand() {
        synchronized (gate) {
            List<Feed> open = openFeeds();
            long least = open.isEmpty() ? 0 : Long.MAX_VALUE;
            for (Feed feed : open) {
                least = Math.min(least, feed.demand - feed.buffer.size());
            }
            return least;
        }
    }

    private List<Feed> openFeeds() {
        synchronized (gate) {
            return ending == null ? new ArrayList<Feed>(feeds) : new ArrayList<Feed>();
        }
    }

    private Feed feedOf(Flow.Subscriber<? super T> subscriber) {
        for (Feed feed : openFeeds()) {
            if (subscriber.equals(feed.subscriber)) {
                return feed;
            }
        }
        return null;
    }

    /** Serves those with room first, and then waits for the others. Returns the lag, or minus the number of drops. */
    private synchronized int publish(T item, long nanos, BiPredicate<Flow.Subscriber<? super T>, ? super T> onDrop) {
        Objects.requireNonNull(item);
        List<Feed> fed;
        synchronized (gate) {
            if (ending != null) {
                throw new IllegalStateException("Closed");
            }
            fed = new ArrayList<>(feeds);
        }
        int lag = 0;
        List<Feed> full = new ArrayList<>();
        for (Feed feed : fed) {
            int buffered = feed.offer(item);
            lag = Math.max(lag, buffered);
            if (buffered == 0) {
                full.add(feed);
            }
        }
        int drops = 0;
        for (Feed feed : full) {
            if (!feed.awaitRoom(nanos)) {
                continue;
            }
            int buffered = feed.offer(item);
            if (buffered == 0 && onDrop != null && onDrop.test(feed.subscriber, item)) {
                buffered = feed.offer(item);
            }
            drops += buffered == 0 ? 1 : 0;
            lag = Math.max(lag, buffered);
        }
        return drops > 0 ? -drops : lag;
    }

    @Override
    public void close() {
        end(Outcome.of(null));
    }

    public void closeExceptionally(Throwable failure) {
        end(Outcome.failed(failure));
    }

    public boolean isClosed() {
        synchronized (gate) {
            return ending != null;
        }
    }

    public synchronized int getNumberOfSubscribers() {
        synchronized (gate) {
            return ending != null ? 0 : feeds.size();
        }
    }

    public boolean hasSubscribers() {
        return getNumberOfSubscribers() > 0;
    }

    public Executor getExecutor() {
        return executor;
    }

    public int getMaxBufferCapacity() {
        return capacity;
    }

    public synchronized int estimateMaximumLag() {
        synchronized (gate) {
            int lag = 0;
            for (Feed feed : feeds) {
                lag = Math.max(lag, feed.buffer.size());
            }
            return lag;
        }
    }

    public CompletableFuture<Void> consume(Consumer<? super T> action) {
        Objects.requireNonNull(action);
        CompletableFuture<Void> done = new CompletableFuture<>();
        subscribe(
                new Flow.Subscriber<T>() {
                    @Override
                    public void onSubscribe(Flow.Subscription subscription) {
                        done.whenComplete((none, failure) -> subscription.cancel());
                        subscription.request(Long.MAX_VALUE);
                    }

                    @Override
                    public void onNext(T item) {
                        action.accept(item);
                    }

                    @Override
                    public void onError(Throwable failure) {
                        done.completeExceptionally(failure);
                    }

                    @Override
                    public void onComplete() {
                        done.complete(null);
                    }
                });
        return done;
    }

    private void end(Outcome<Void> outcome) {
        List<Feed> told;
        synchronized (this) {
            synchronized (gate) {
                if (ending != null) {
                    return;
                }
                ending = outcome;
                Vm.release(gate);
                told = new ArrayList<>(feeds);
            }
        }
        told.forEach(Feed::schedule);
    }

    /** One subscription. At most one task at a time signals its subscriber. */
    private final class Feed implements Flow.Subscription {
        private final Flow.Subscriber<? super T> subscriber;
        private final ArrayDeque<Parcel<T>> buffer = new ArrayDeque<>();
        private long demand;
        private boolean greeted;
        private boolean signalling;
        private Throwable misuse;

        Feed(Flow.Subscriber<? super T> subscriber) {
            this.subscriber = subscriber;
        }

        @Override
        public void request(long count) {
            synchronized (gate) {
                if (count <= 0) {
                    misuse = new IllegalArgumentException("non-positive subscription request");
                } else {
                    demand += Math.min(count, Long.MAX_VALUE - demand);
                }
            }
            schedule();
        }

        @Override
        public void cancel() {
            synchronized (gate) {
                feeds.remove(this);
                gate.notifyAll();
            }
        }

        /** Returns the number of items in the buffer with this one, or 0 if there is no room. */
        int offer(T item) {
            int buffered;
            synchronized (gate) {
                if (buffer.size() == capacity) {
                    return 0;
                }
                buffer.add(new Parcel<>(item));
                buffered = buffer.size();
            }
            schedule();
            return buffered;
        }

        /** Returns false if the subscription has ended. Only a timed wait heeds an interrupt. */
        boolean awaitRoom(long nanos) {
            ForkJoinPool.beginBlocking();
            try {
                synchronized (gate) {
                    while (nanos != 0 && buffer.size() == capacity && feeds.contains(this)) {
                        if (nanos == Vm.FOREVER) {
                            gate.awaitUninterruptibly();
                        } else {
                            nanos = gate.await(nanos);
                        }
                    }
                    return feeds.contains(this);
                }
            } catch (InterruptedException interrupt) {
                Vm.interrupt(Thread.currentThread());
                return true;
            } finally {
                ForkJoinPool.endBlocking();
            }
        }

        void refuse(Throwable reason) {
            synchronized (gate) {
                misuse = reason;
            }
            schedule();
        }

        void schedule() {
            synchronized (gate) {
                if (signalling) {
                    return;
                }
                signalling = true;
            }
            executor.execute(this::signalAll);
        }

        private void signalAll() {
            for (Runnable signal = nextSignal(); signal != null; signal = nextSignal()) {
                try {
                    signal.run();
                } catch (RuntimeException | Error failure) {
                    if (failure instanceof AssertionError) {
                        // A subscriber's onError seldom passes it on.
                        Vm.failureStored(failure);
                    }
                    if (handler != null) {
                        handler.accept(subscriber, failure);
                    }
                    cancel();
                    subscriber.onError(failure);
                }
            }
        }

        private Runnable nextSignal() {
            synchronized (gate) {
                Vm.release(this);
                Vm.acquire(this);
                Runnable signal = feeds.contains(this) ? due() : null;
                signalling = signal != null;
                return signal;
            }
        }

        private Runnable due() {
            if (!greeted) {
                greeted = true;
                return () -> subscriber.onSubscribe(this);
            }
            Throwable failure = misuse != null || ending == null ? misuse : ending.failure;
            if (failure != null || ending != null && buffer.isEmpty()) {
                cancel();
                Vm.acquire(gate);
                return failure != null ? () -> subscriber.onError(failure) : subscriber::onComplete;
            }
            if (demand == 0 || buffer.isEmpty()) {
                return null;
            }
            demand--;
            gate.notifyAll();
            T item = buffer.poll().open();
            return () -> subscriber.onNext(item);
        }
    }
}
