package java.util.concurrent;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import jtvm.lang.Binding;
import jtvm.lang.Extent;
import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.sync.Waits;
import jtvm.vm.Concurrent;

/**
 * A structured task scope.
 *
 * <p>A fork happens before its subtask, and that before seeing its outcome, before a join that has waited for all
 * subtasks, and before the close. A join that is cut short by a cancellation is ordered only after the canceller.
 */
@Concurrent
final class TaskScope<T, R> implements StructuredTaskScope<T, R>, Extent.OpenScope {
    private final Joiner<? super T, ? extends R> joiner;
    private final Settings settings;
    private final Thread owner = Thread.currentThread();
    private final Extent extent = Extent.ofCaller();
    private final Extent.OpenScope parent = extent.innermost;

    /** The scoped values that the subtasks inherit. */
    private final Binding bindings = extent.bindings;

    /** Cancels the scope when its time is up; null if it has no timeout. */
    private final Thread timer;

    /** Only the owner touches it. */
    private Phase phase = Phase.NEW;

    /** Guards all that follows. */
    private final Gate gate = new Gate(this);

    private final Crew crew = new Crew();
    private boolean isCancelled;

    /** Whether the canceller has interrupted the subtasks, after which a join may return. */
    private boolean isCutShort;

    private boolean hasTimedOut;

    private enum Phase {
        NEW,
        FORKED,
        JOINING,
        JOINED,
        CLOSED
    }

    /** The name and the timeout may be null. */
    record Settings(ThreadFactory factory, String name, Duration timeout) implements Configuration {
        @Override
        public Configuration withThreadFactory(ThreadFactory factory) {
            return new Settings(Objects.requireNonNull(factory), name, timeout);
        }

        @Override
        public Configuration withName(String name) {
            return new Settings(factory, Objects.requireNonNull(name), timeout);
        }

        @Override
        public Configuration withTimeout(Duration timeout) {
            return new Settings(factory, name, Objects.requireNonNull(timeout));
        }
    }

    TaskScope(Joiner<? super T, ? extends R> joiner, Settings settings) {
        this.joiner = joiner;
        this.settings = settings;
        extent.innermost = this;
        timer = settings.timeout == null ? null : Thread.ofVirtual().name("scope-timeout").unstarted(this::watchClock);
        if (timer != null) {
            timer.start();
        }
    }

    @Override
    public <U extends T> Subtask<U> fork(Callable<? extends U> task) {
        Objects.requireNonNull(task);
        checkOwnerBeforeJoin();
        Fork<U> fork = new Fork<>(this, task);
        if (joiner.onFork(fork)) {
            cancel();
        }
        if (!isCancelled()) {
            if (extent.bindings != bindings) {
                throw new StructureViolationException("Scoped value bindings have changed");
            }
            start(fork);
        }
        phase = Phase.FORKED;
        return fork;
    }

    @Override
    public <U extends T> Subtask<U> fork(Runnable task) {
        return fork(Executors.<U>callable(task, null));
    }

    @Override
    public R join() throws InterruptedException {
        checkOwnerBeforeJoin();
        phase = Phase.JOINING;
        synchronized (gate) {
            Waits.checkInterrupt();
            while (!crew.isEmpty() && !isCutShort) {
                try {
                    gate.await(Vm.FOREVER);
                } catch (InterruptedException interrupt) {
                    Waits.throwUnlessOvertaken(interrupt, crew.isEmpty() || isCutShort);
                }
            }
            Vm.acquire(gate);
            if (crew.isEmpty()) {
                Vm.acquire(crew);
            }
            if (hasTimedOut) {
                throw new StructuredTaskScope.TimeoutException();
            }
        }
        stopClock();
        phase = Phase.JOINED;
        try {
            return joiner.result();
        } catch (Throwable failure) {
            throw new FailedException(failure);
        }
    }

    @Override
    public boolean isCancelled() {
        synchronized (gate) {
            if (isCancelled) {
                Vm.acquire(gate);
            }
            return isCancelled;
        }
    }

    @Override
    public void close() {
        checkOwner();
        Phase before = phase;
        if (before == Phase.CLOSED) {
            return;
        }
        boolean hadOpenScopes = extent.abandonInside(this);
        abandon();
        if (hadOpenScopes) {
            throw new StructureViolationException();
        }
        if (before == Phase.FORKED) {
            throw new IllegalStateException("Owner did not join after forking");
        }
    }

    @Override
    public void abandon() {
        cancel();
        stopClock();
        synchronized (gate) {
            while (!crew.isEmpty()) {
                gate.awaitUninterruptibly();
            }
            Vm.acquire(crew);
        }
        phase = Phase.CLOSED;
        extent.innermost = parent;
    }

    @Override
    public String toString() {
        String identity = "jdk.internal.misc.ThreadFlock@" + Integer.toHexString(hashCode());
        return settings.name == null ? identity : settings.name + "/" + identity;
    }

    private void checkOwner() {
        if (Thread.currentThread() != owner) {
            throw new WrongThreadException("Current thread not owner");
        }
    }

    private void checkOwnerBeforeJoin() {
        checkOwner();
        if (phase != Phase.NEW && phase != Phase.FORKED) {
            throw new IllegalStateException("Already joined or scope is closed");
        }
    }

    private void start(Fork<?> fork) {
        Crew.hire(fork, settings.factory);
        synchronized (gate) {
            if (isCancelled) {
                return;
            }
            crew.add(fork);
        }
        try {
            fork.thread.start();
        } catch (RuntimeException | Error failure) {
            leave(fork);
            throw failure;
        }
    }

    private void leave(Fork<?> fork) {
        synchronized (gate) {
            crew.remove(fork);
            Vm.release(crew);
            if (crew.isEmpty()) {
                gate.notifyAll();
            }
        }
    }

    private void cancel() {
        List<Thread> threads;
        synchronized (gate) {
            if (isCancelled) {
                return;
            }
            isCancelled = true;
            Vm.release(gate);
            threads = crew.threads();
            isCutShort = threads.isEmpty();
            if (isCutShort) {
                return;
            }
        }
        for (Thread thread : threads) {
            if (thread != Thread.currentThread()) {
                thread.interrupt();
            }
        }
        synchronized (gate) {
            isCutShort = true;
            gate.notifyAll();
        }
    }

    private void watchClock() {
        try {
            Thread.sleep(settings.timeout);
        } catch (InterruptedException stopped) {
            return;
        }
        synchronized (gate) {
            if (isCancelled) {
                return;
            }
            hasTimedOut = true;
        }
        cancel();
    }

    private void stopClock() {
        if (timer != null) {
            timer.interrupt();
        }
    }

    /** A subtask, and what its thread runs. */
    static final class Fork<V> extends Crew.Member implements Subtask<V> {
        private final TaskScope<? super V, ?> scope;
        private final Callable<? extends V> task;
        private final Promise<V> promise = new Promise<>(this);

        Fork(TaskScope<? super V, ?> scope, Callable<? extends V> task) {
            this.scope = scope;
            this.task = task;
        }

        @Override
        public void run() {
            Extent extent = Extent.ofCaller();
            extent.bindings = scope.bindings;
            try {
                complete(attempt());
            } finally {
                extent.abandonInside(null);
                scope.leave(this);
            }
        }

        @Override
        public State state() {
            Outcome<V> outcome = promise.peek();
            if (outcome == null) {
                return State.UNAVAILABLE;
            }
            return outcome.failure == null ? State.SUCCESS : State.FAILED;
        }

        @Override
        public V get() {
            Outcome<V> outcome = outcome();
            if (outcome == null || outcome.failure != null) {
                throw new IllegalStateException("Result is unavailable or subtask did not complete successfully");
            }
            return outcome.value;
        }

        @Override
        public Throwable exception() {
            Outcome<V> outcome = outcome();
            if (outcome == null || outcome.failure == null) {
                throw new IllegalStateException("Exception is unavailable or subtask did not complete with exception");
            }
            Vm.failureRead(outcome.failure);
            return outcome.failure;
        }

        @Override
        public String toString() {
            Outcome<V> outcome = promise.peek();
            String state = "Unavailable";
            if (outcome != null) {
                state = outcome.failure == null ? "Completed successfully" : "Failed: " + outcome.failure;
            }
            return Objects.toIdentityString(this) + "[" + state + "]";
        }

        void expectFailure() {
            Throwable failure = promise.peek().failure;
            if (!(failure instanceof AssertionError)) {
                Vm.failureRead(failure);
            }
        }

        private Outcome<V> attempt() {
            try {
                return Outcome.of(task.call());
            } catch (Throwable failure) {
                return Outcome.failed(failure);
            }
        }

        /** Once the scope is cancelled, an outcome is dropped. */
        private void complete(Outcome<V> outcome) {
            boolean isKept = !scope.isCancelled();
            if (outcome.failure != null) {
                Outcome.noteThrown(outcome.failure, isKept);
            }
            if (isKept) {
                promise.settle(outcome);
                if (scope.joiner.onComplete(this)) {
                    scope.cancel();
                }
            }
        }

        private Outcome<V> outcome() {
            if (Thread.currentThread() == scope.owner && scope.phase.compareTo(Phase.JOINED) < 0) {
                throw new IllegalStateException("join not called");
            }
            return promise.peek();
        }
    }
}
