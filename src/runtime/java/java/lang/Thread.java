package java.lang;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import jtvm.lang.Support;
import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.sync.Gate;
import jtvm.vm.VmCells;

/**
 * A thread. It works with all fields zero, since New runs no constructor.
 *
 * <p>The methods that it has gained since Java 17 are not final, and the library does not call them, since an older
 * subclass may have its own of those names.
 */
@Rules(is = {Trait.THREAD_SAFE, Trait.EXTENSIBLE}, overridable = "run", calls = {
    @Calls(to = "start", does = {Effect.STARTS, Effect.LOCKS_RECEIVER}),
    @Calls(to = "join", does = {Effect.BLOCKS, Effect.LOCKS_RECEIVER}),
    @Calls(to = "setName", does = {Effect.WRITES, Effect.LOCKS_RECEIVER}),
    @Calls(to = {"setDaemon", "setPriority"}, does = Effect.WRITES),
    @Calls(to = {"<init>", "currentThread", "sleep", "yield", "onSpinWait", "interrupt", "interrupted",
        "isInterrupted", "isAlive", "isDaemon", "isVirtual", "getName", "getId", "threadId", "holdsLock"}),
})
@VmCells
public class Thread implements Runnable {
    public static final int MIN_PRIORITY = 1;
    public static final int NORM_PRIORITY = 5;
    public static final int MAX_PRIORITY = 10;
    private volatile String name;
    private volatile UncaughtExceptionHandler handler;
    private final Runnable task;
    /** Libraries find this by its name, and keep a thread's stripe of a counter in it. */
    private int threadLocalRandomProbe;
    /** Null stands for the system's, and the inner null for none. */
    private ClassLoader[] contextLoader;
    private boolean daemon;

    /** Null stands for the main group. */
    ThreadGroup group;

    /** The next two are stored as distances from the values of the main thread. */
    private int priorityAboveNormal;

    private long idAboveMain;

    /** The values of thread-local variables, or null. */
    HashMap<ThreadLocal.Key, Object> locals;

    /** Where a thread is in its life. */
    public enum State {
        NEW,
        RUNNABLE,
        BLOCKED,
        WAITING,
        TIMED_WAITING,
        TERMINATED
    }

    /** Receives the exception that ends a thread. */
    @FunctionalInterface
    public interface UncaughtExceptionHandler {
        void uncaughtException(Thread thread, Throwable exception);
    }

    /** Makes threads, or a factory of them, with the properties that it has been given. */
    public sealed interface Builder {
        Builder name(String name);

        Builder name(String prefix, long start);

        Builder inheritInheritableThreadLocals(boolean inherits);

        Builder uncaughtExceptionHandler(UncaughtExceptionHandler handler);

        Thread unstarted(Runnable task);

        Thread start(Runnable task);

        ThreadFactory factory();

        /** A builder of platform threads. */
        sealed interface OfPlatform extends Builder permits ThreadBuilder.Platform {
            @Override
            OfPlatform name(String name);

            @Override
            OfPlatform name(String prefix, long start);

            @Override
            OfPlatform inheritInheritableThreadLocals(boolean inherits);

            @Override
            OfPlatform uncaughtExceptionHandler(UncaughtExceptionHandler handler);

            OfPlatform group(ThreadGroup group);

            OfPlatform daemon(boolean daemon);

            default OfPlatform daemon() {
                return daemon(true);
            }

            OfPlatform priority(int priority);

            OfPlatform stackSize(long bytes);
        }

        /** A builder of virtual threads. */
        sealed interface OfVirtual extends Builder permits ThreadBuilder.Virtual {
            @Override
            OfVirtual name(String name);

            @Override
            OfVirtual name(String prefix, long start);

            @Override
            OfVirtual inheritInheritableThreadLocals(boolean inherits);

            @Override
            OfVirtual uncaughtExceptionHandler(UncaughtExceptionHandler handler);
        }
    }

    /** What all threads share, apart so that Thread needs no static initialiser. */
    private static final class Shared {
        static final Gate GATE = new Gate(null);
        static long created;
        static int unnamed;
        static volatile UncaughtExceptionHandler defaultHandler;
    }

    public Thread() {
        task = null;
        setUp(null, null, true);
    }

    public Thread(Runnable task) {
        this(null, task);
    }

    public Thread(ThreadGroup group, Runnable task) {
        this.task = task;
        setUp(group, null, true);
    }

    public Thread(String name) {
        this(null, null, name);
    }

    public Thread(Runnable task, String name) {
        this(null, task, name);
    }

    public Thread(ThreadGroup group, String name) {
        this(group, null, name);
    }

    public Thread(ThreadGroup group, Runnable task, String name) {
        this.task = task;
        setUp(group, Objects.requireNonNull(name, "name cannot be null"), true);
    }

    public Thread(ThreadGroup group, Runnable task, String name, long stackSize) {
        this(group, task, name);
    }

    public Thread(ThreadGroup group, Runnable task, String name, long stackSize, boolean inheritsLocals) {
        this(group, task, Objects.requireNonNull(name, "name cannot be null"), inheritsLocals);
    }

    /** Without a name, it gets the next of the numbered ones. */
    Thread(ThreadGroup group, Runnable task, String name, boolean inheritsLocals) {
        this.task = task;
        setUp(group, name, inheritsLocals);
    }

    private void setUp(ThreadGroup chosenGroup, String chosenName, boolean inheritsLocals) {
        Thread parent = Vm.currentThread();
        daemon = parent.daemon || hasCarrier();
        contextLoader = inheritsLocals ? parent.contextLoader : null;
        priorityAboveNormal = hasCarrier() ? 0 : parent.priorityAboveNormal;
        group = chosenGroup != null ? chosenGroup : parent.group;
        if (group != null) {
            setPriority(getPriority());
        }
        if (inheritsLocals && parent.locals != null) {
            locals = ThreadLocal.inherit(parent.locals);
        }
        int number;
        synchronized (Shared.GATE) {
            idAboveMain = ++Shared.created;
            number = chosenName == null ? Shared.unnamed++ : 0;
        }
        String firstName = chosenName != null ? chosenName : "Thread-" + number;
        // No other thread can have this one yet.
        Vm.keepTurn();
        name = firstName;
    }

    public static Thread currentThread() {
        return Vm.currentThread();
    }

    public static Builder.OfPlatform ofPlatform() {
        return new ThreadBuilder.Platform();
    }

    public static Builder.OfVirtual ofVirtual() {
        return new ThreadBuilder.Virtual();
    }

    public static Thread startVirtualThread(Runnable task) {
        return ofVirtual().start(task);
    }

    public static void yield() {
        Vm.yieldNow();
    }

    public static void onSpinWait() {
        Vm.yieldNow();
    }

    public static void sleep(long millis) throws InterruptedException {
        Vm.sleep(Support.timeout(millis, 0));
    }

    public static void sleep(long millis, int nanos) throws InterruptedException {
        Vm.sleep(Support.timeout(millis, nanos));
    }

    public static void sleep(Duration duration) throws InterruptedException {
        if (!duration.isNegative()) {
            Vm.sleep(TimeUnit.NANOSECONDS.convert(duration));
        }
    }

    public static boolean interrupted() {
        return Vm.clearInterrupt();
    }

    public static boolean holdsLock(Object monitor) {
        return Vm.holdsLock(monitor);
    }

    public static int activeCount() {
        return currentThread().getThreadGroup().activeCount();
    }

    public static int enumerate(Thread[] target) {
        return currentThread().getThreadGroup().enumerate(target);
    }

    public static void dumpStack() {
        new Exception("Stack trace").printStackTrace();
    }

    public static Map<Thread, StackTraceElement[]> getAllStackTraces() {
        Vm.assume("the JVM has no threads of its own");
        Map<Thread, StackTraceElement[]> traces = new LinkedHashMap<>();
        for (Thread thread : ShutdownHooks.programThreads()) {
            traces.put(thread, thread.getStackTrace());
        }
        return traces;
    }

    public void start() {
        Vm.start(this, daemon);
    }

    @Override
    public void run() {
        if (task != null) {
            task.run();
        }
    }

    public void interrupt() {
        Vm.interrupt(this);
    }

    public boolean isInterrupted() {
        return Vm.isInterrupted(this);
    }

    public final boolean isAlive() {
        try {
            return !Vm.join(this, 0);
        } catch (InterruptedException impossible) {
            throw new AssertionError(impossible);
        }
    }

    public final void join() throws InterruptedException {
        awaitEnd(Vm.FOREVER);
    }

    public final void join(long millis) throws InterruptedException {
        join(millis, 0);
    }

    public final void join(long millis, int nanos) throws InterruptedException {
        long timeout = Support.timeout(millis, nanos);
        awaitEnd(timeout == 0 ? Vm.FOREVER : timeout);
    }

    public boolean join(Duration duration) throws InterruptedException {
        boolean isPositive = duration.isPositive();
        if (!Vm.hasStarted(this)) {
            throw new IllegalThreadStateException("Thread not started");
        }
        if (isPositive) {
            awaitEnd(TimeUnit.NANOSECONDS.convert(duration));
        }
        return !isAlive();
    }

    /** A join is a wait on this thread's monitor: it gives the monitor up, and needs it in order to return. */
    void awaitEnd(long nanos) throws InterruptedException {
        if (Vm.holdsLock(this)) {
            while (nanos != 0 && isAlive()) {
                nanos = Vm.await(this, nanos, true);
            }
            return;
        }
        try {
            Vm.join(this, nanos);
        } finally {
            Vm.passMonitor(this);
        }
    }

    public State getState() {
        return State.values()[Vm.threadState(this)];
    }

    public final String getName() {
        Vm.tellThreadsApart();
        String known = name;
        return known != null ? known : "Thread";
    }

    public final void setName(String name) {
        this.name = Objects.requireNonNull(name, "name cannot be null");
        Vm.passMonitor(this);
    }

    public boolean isVirtual() {
        return hasCarrier();
    }

    /** Whether it is virtual, which no subclass of the program can change. */
    boolean hasCarrier() {
        return false;
    }

    public long getId() {
        return id();
    }

    public long threadId() {
        return id();
    }

    final long id() {
        Vm.assume("thread ids count from 1, without gaps");
        Vm.tellThreadsApart();
        return 1 + idAboveMain;
    }

    public final int getPriority() {
        return NORM_PRIORITY + priorityAboveNormal;
    }

    public final void setPriority(int priority) {
        if (priority < MIN_PRIORITY || priority > MAX_PRIORITY) {
            throw new IllegalArgumentException();
        }
        if (hasCarrier()) {
            return;
        }
        priorityAboveNormal =
                (group == null ? priority : Math.min(priority, group.getMaxPriority()))
                        - NORM_PRIORITY;
    }

    public final boolean isDaemon() {
        return daemon;
    }

    public final void setDaemon(boolean daemon) {
        if (hasCarrier() && !daemon) {
            throw new IllegalArgumentException("'false' not legal for virtual threads");
        }
        if (isAlive()) {
            throw new IllegalThreadStateException();
        }
        this.daemon = daemon;
    }

    public final ThreadGroup getThreadGroup() {
        return this != currentThread() && getState() == State.TERMINATED
                ? null
                : ThreadGroup.of(this);
    }

    public ClassLoader getContextClassLoader() {
        ClassLoader[] chosen = contextLoader;
        return chosen == null ? ClassLoader.getSystemClassLoader() : chosen[0];
    }

    public void setContextClassLoader(ClassLoader loader) {
        contextLoader = new ClassLoader[] {loader};
    }

    public StackTraceElement[] getStackTrace() {
        if (this == currentThread()) {
            Vm.assume(StackTraceElement.OTHER_FRAMES);
            return StackTraceElement.decode(Vm.backtrace());
        }
        Vm.assume("the stack traces of other threads are empty");
        return new StackTraceElement[0];
    }

    public UncaughtExceptionHandler getUncaughtExceptionHandler() {
        UncaughtExceptionHandler own = handler;
        return own != null ? own : getThreadGroup();
    }

    public void setUncaughtExceptionHandler(UncaughtExceptionHandler handler) {
        this.handler = handler;
    }

    public static UncaughtExceptionHandler getDefaultUncaughtExceptionHandler() {
        return Shared.defaultHandler;
    }

    public static void setDefaultUncaughtExceptionHandler(UncaughtExceptionHandler handler) {
        Shared.defaultHandler = handler;
    }

    @Override
    protected Object clone() throws CloneNotSupportedException {
        throw new CloneNotSupportedException();
    }

    @Override
    public String toString() {
        ThreadGroup owner = getThreadGroup();
        return "Thread["
                + getName()
                + ","
                + getPriority()
                + ","
                + (owner == null ? "" : owner.getName())
                + "]";
    }
}
