package java.lang;

import java.util.Objects;
import java.util.concurrent.ThreadFactory;
import jtvm.lang.Vm;
import jtvm.sync.Counter;
import jtvm.util.Checks;

/** What the two builders of threads share. A factory keeps a copy of its builder. */
abstract class ThreadBuilder<B extends Thread.Builder> {
    private static final long UNNUMBERED = -1;

    private String name;

    /** The number that follows the name of the next thread. */
    private long next = UNNUMBERED;

    private boolean inheritsLocals = true;
    private Thread.UncaughtExceptionHandler handler;

    /** The name may be null. */
    abstract Thread newThread(Runnable task, String name, boolean inheritsLocals);

    public B name(String name) {
        this.name = Objects.requireNonNull(name);
        next = UNNUMBERED;
        return (B) this;
    }

    public B name(String prefix, long start) {
        Objects.requireNonNull(prefix);
        if (start < 0) {
            throw new IllegalArgumentException("'start' is negative");
        }
        name = prefix;
        next = start;
        return (B) this;
    }

    public B inheritInheritableThreadLocals(boolean inherits) {
        inheritsLocals = inherits;
        return (B) this;
    }

    public B uncaughtExceptionHandler(Thread.UncaughtExceptionHandler handler) {
        this.handler = Objects.requireNonNull(handler);
        return (B) this;
    }

    public Thread unstarted(Runnable task) {
        Objects.requireNonNull(task);
        return configured(task, next == UNNUMBERED ? name : name + next++);
    }

    public Thread start(Runnable task) {
        Thread thread = unstarted(task);
        thread.start();
        return thread;
    }

    public ThreadFactory factory() {
        return new Factory((ThreadBuilder<?>) Vm.shallowCopy(this));
    }

    private Thread configured(Runnable task, String threadName) {
        Thread thread = newThread(task, threadName, inheritsLocals);
        if (handler != null) {
            thread.setUncaughtExceptionHandler(handler);
        }
        return thread;
    }

    /** Unlike a builder, it is safe for any number of threads, since the copy in its final field never changes. */
    private static final class Factory implements ThreadFactory {
        private final ThreadBuilder<?> settings;
        private final Counter made = new Counter();

        Factory(ThreadBuilder<?> settings) {
            this.settings = settings;
        }

        @Override
        public Thread newThread(Runnable task) {
            Objects.requireNonNull(task);
            long first = settings.next;
            String name = first == UNNUMBERED ? settings.name : settings.name + (first + made.next() - 1);
            return settings.configured(task, name);
        }
    }

    static final class Virtual extends ThreadBuilder<Thread.Builder.OfVirtual> implements Thread.Builder.OfVirtual {
        @Override
        Thread newThread(Runnable task, String name, boolean inheritsLocals) {
            return new VirtualThread(task, name, inheritsLocals);
        }
    }

    static final class Platform extends ThreadBuilder<Thread.Builder.OfPlatform> implements Thread.Builder.OfPlatform {
        // Null and zero leave these to be inherited.
        private ThreadGroup group;
        private Boolean daemon;
        private int priority;

        @Override
        public OfPlatform group(ThreadGroup group) {
            this.group = Objects.requireNonNull(group);
            return this;
        }

        @Override
        public OfPlatform daemon(boolean daemon) {
            this.daemon = daemon;
            return this;
        }

        @Override
        public OfPlatform priority(int priority) {
            Checks.argument(priority >= Thread.MIN_PRIORITY && priority <= Thread.MAX_PRIORITY);
            this.priority = priority;
            return this;
        }

        @Override
        public OfPlatform stackSize(long bytes) {
            Checks.argument(bytes >= 0);
            return this;
        }

        @Override
        Thread newThread(Runnable task, String name, boolean inheritsLocals) {
            Thread thread = new Thread(group, task, name, inheritsLocals);
            if (daemon != null) {
                thread.setDaemon(daemon);
            }
            if (priority != 0) {
                thread.setPriority(priority);
            }
            return thread;
        }
    }
}
