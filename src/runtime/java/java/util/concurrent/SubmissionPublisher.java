package java.util.concurrent;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.util.Checks;
import jtvm.util.Maps;
import jtvm.vm.Concurrent;

/** Publishes submitted items to each subscriber through a bounded buffer. It keeps its monitor while it waits. */
@Concurrent
public class SubmissionPublisher<T> implements Flow.Publisher<T>, AutoCloseable {
    private final Gate gate = new Gate(this);
    private final Executor executor;
    private final int capacity;
    private final List<Feed> feeds = new ArrayList<>();
    private Outcome<Void> ending;

    public SubmissionPublisher() {
        this(ForkJoinPool.commonPool(), Flow.defaultBufferSize());
    }

    public SubmissionPublisher(Executor executor, int capacity) {
        Checks.argument(capacity > 0);
        this.executor = Objects.requireNonNull(executor);
        this.capacity = Maps.tableLength(capacity);
    }

    @Override
    public synchronized void subscribe(Flow.Subscriber<? super T> subscriber) {
        Feed feed = new Feed(Objects.requireNonNull(subscriber));
        synchronized (gate) {
            Vm.release(feed);
            feeds.add(feed);
        }
        feed.schedule();
    }

    /** Serves those with room first, and then waits for the others. */
    public synchronized int submit(T item) {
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
        for (Feed feed : full) {
            feed.awaitRoom();
            lag = Math.max(lag, feed.offer(item));
        }
        return lag;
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

        void awaitRoom() {
            ForkJoinPool.beginBlocking();
            synchronized (gate) {
                while (buffer.size() == capacity && feeds.contains(this)) {
                    gate.awaitUninterruptibly();
                }
            }
            ForkJoinPool.endBlocking();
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
