package jtvm.lang;

import jtvm.vm.Hidden;
import jtvm.vm.Intrinsic;

/**
 * The native methods. The only others are {@code Object}'s {@code getClass}, {@code hashCode}, {@code notify} and
 * {@code notifyAll}. Any bytecode may call them, so each checks its arguments and throws what Java would.
 *
 * <p>The VM makes these objects without a constructor, and knows these fields by name:
 * {@code String.value} (a {@code char[]}) and {@code String.hash}; {@code Thread.name} (a {@code String} or null),
 * which it sets for the main thread; {@code Throwable.message}, {@code Throwable.cause} and
 * {@code Throwable.backtrace} (a {@code long[]}); and {@code Class} objects, of which it sets no field.
 * It also knows {@code Gate.subject}, {@code Gate.owner}, {@code Gate.isPrompt}, {@code Thread.idAboveMain} and
 * {@code Terminator.status}, and reads the annotations of
 * {@code jtvm.vm}.
 */
@Hidden
public final class Vm {
    /** The timeout of a wait without one. */
    public static final long FOREVER = -1;

    public static final int OUT = 1;
    public static final int ERR = 2;

    /** The modes of {@link #nextAccess}. */
    public static final int PLAIN = 0;

    public static final int OPAQUE = 1;
    public static final int ACQUIRE = 2;
    public static final int RELEASE = 3;
    public static final int VOLATILE = 4;

    private Vm() {}

    // Threads

    public static native Thread currentThread();

    /** Runs {@link Launcher#runThread} in a new thread; throws {@code IllegalThreadStateException} the second time. */
    public static native void start(Thread thread, boolean daemon);

    /** As {@link #start}, for a daemon whose start and end have nothing to do with its monitor. */
    public static native void startVirtual(Thread thread);

    /** Whether the thread is alive or has ended. */
    public static native boolean hasStarted(Thread thread);

    /** Returns false if the time ran out first. With no time at all it only tests, and ignores interrupts. */
    public static native boolean join(Thread thread, long nanos) throws InterruptedException;

    /** The ordinal of the thread's {@code Thread.State}. */
    public static native int threadState(Thread thread);

    /** The monitor, lock or other object that the thread waits for, or null. */
    public static native Object awaitedObject(Thread thread);

    /** The thread that holds the monitor or lock that this one waits to take, or null. */
    public static native Thread awaitedThread(Thread thread);

    /** The platform threads that have started and not yet ended, in the order in which they started. */
    public static native Thread[] liveThreads();

    public static native void sleep(long nanos) throws InterruptedException;

    public static native void yieldNow();

    public static native void interrupt(Thread thread);

    public static native boolean isInterrupted(Thread thread);

    /** Reads and clears the caller's interrupt flag. */
    public static native boolean clearInterrupt();

    /**
     * {@code Object.wait}. Returns the time that is left: 0 only if it ran out, and {@link #FOREVER} if that was given.
     * A wait that is not interruptible leaves the interrupt flag alone.
     */
    public static native long await(Object monitor, long nanos, boolean interruptible) throws InterruptedException;

    /** As {@code notify}, but it wakes this thread, if that is waiting, and no other. The caller holds the gate. */
    public static native void notifyThread(Object gate, Thread thread);

    public static native boolean holdsLock(Object monitor);

    /** Waits until no other thread holds the monitor, without taking it. If it is free, this is no step. */
    public static native void passMonitor(Object monitor);

    /** {@code LockSupport.park}; the blocker, which may be null, is named in a deadlock report. */
    public static native void park(Object blocker, long nanos);

    public static native void unpark(Thread thread);

    /** Whether the caller's next {@link #park} would use up a permit. */
    public static native boolean hasPermit();

    /** What the thread is parked on, or the subject of the gate that it waits at; null if neither. */
    public static native Object blockerOf(Thread thread);

    /**
     * False in a plain run, which shows just one of the behaviours that are allowed. The library may then take in one
     * step what the JDK takes in several.
     */
    @Intrinsic("observed")
    public static native boolean isObserved();

    /** Says that the program asks what other threads are doing. A search then starts again, and watches states. */
    public static native void readStates();

    /** Whether steps count that nothing but such a question can tell apart. It is constant during an execution. */
    public static native boolean watchesStates();

    /** What the caller has done so far happens before whatever follows a later {@link #acquire} of this key. */
    @Intrinsic("edge")
    public static native void release(Object key);

    @Intrinsic("edge")
    public static native void acquire(Object key);

    /** A number that depends only on the seed and on the calling thread's own past. */
    public static native long randomSeed();

    // What the library tells a search

    /** The verdict of a search that comes here says that it assumes this. The text follows "assuming that". */
    @Intrinsic("edge")
    public static native void assume(String text);

    /** The caller is about to throw an error, because the JDK has this and the library does not. */
    @Intrinsic("edge")
    public static native void lacks(String what);

    /** A number below {@code count}. A search tries each, the random scheduler draws one, and a plain run gets 0. */
    public static native int choose(int count);

    /** Whether an operation that may fail for no reason does so now, which it can only under {@code --spurious}. */
    public static native boolean failsSpuriously();

    /** A task has thrown this, and a future keeps it. A search reports it unless it is read. */
    @Intrinsic("edge")
    public static native void failureStored(Throwable failure);

    /** The user's code has been given this exception, and so all its causes. It may be null. */
    @Intrinsic("edge")
    public static native void failureRead(Throwable failure);

    /** The caller is about to read a thread's name or id, which a search ignores until then. */
    @Intrinsic("edge")
    public static native void tellThreadsApart();

    /** The caller's next access to a volatile field has this mode. */
    @Intrinsic("edge")
    public static native void nextAccess(int mode);

    /** A search lets no other thread run before the caller's next visible operation, which must follow at once. */
    @Intrinsic("edge")
    public static native void keepTurn();

    /**
     * As {@link #keepTurn}, before a lock is released. That a lock is held for longer can only delay other threads,
     * unless the program {@linkplain #readLockState looks at locks}, or a wait for one could use up a permit.
     */
    @Intrinsic("edge")
    public static native void beforeUnlock();

    /** The caller is about to find out whether a lock is held, or who waits for it. */
    @Intrinsic("edge")
    public static native void readLockState();

    /** The caller's reads from now on do not race with writes under this lock, provided that it validates them. */
    @Intrinsic("edge")
    public static native void beginOptimisticRead(Object lock);

    @Intrinsic("edge")
    public static native void validateOptimisticRead(Object lock);

    // The process

    public static native long nanoTime();

    public static native long currentTimeMillis();

    public static native void exit(int status);

    /** The program's arguments. */
    public static native String[] arguments();

    /** Whether {@code assert} statements of the user's classes run. */
    @Intrinsic("assertionsEnabled")
    public static native boolean assertionsEnabled();

    public static native void collectGarbage();

    public static native long maxMemory();

    public static native long usedMemory();

    /** Waits until no other thread holds the monitor. Then writes UTF-8, and a line end if asked, in one step. */
    public static native void write(int stream, char[] text, int offset, int length, boolean endLine, Object monitor);

    public static native void writeBytes(int stream, byte[] bytes, int offset, int length, Object monitor);

    /** Reads standard input; returns -1 at its end. */
    public static native int read(byte[] bytes, int offset, int length);

    // Each of these assigns a final field of System.

    public static native void replaceInput(java.io.InputStream stream);

    public static native void replaceOutput(java.io.PrintStream stream);

    public static native void replaceErrors(java.io.PrintStream stream);

    // The granted folders of the host. Paths are absolute, and a negative result is a jtvm.files.Problem.

    /** The working folder and then the granted folders, outer ones first; or nothing if none is granted. */
    public static native String[] hostFolders();

    /** If not, as under a search, all the methods that would change the host fail. */
    public static native boolean changesHost();

    /** Lets the user know, once, if the host has this file. The path may be relative. */
    public static native void missedFile(String path);

    /** The time for {@link Stamps}. Under a search it stands still until the program has read the clock. */
    public static native long stampTime();

    /** The sum of 1 for a regular file, 2 for a folder, and 4 if it is reached through a symbolic link. */
    public static native long hostKind(String path);

    public static native long hostSize(String path);

    public static native long hostModified(String path);

    /** The sorted names in a folder, or null. */
    public static native String[] hostList(String path);

    public static native long hostCreate(String path, boolean folder);

    public static native long hostDelete(String path);

    public static native long hostRename(String from, String to);

    public static native long hostSetModified(String path, long millis);

    /** Opens a regular file, and returns a handle for the methods that follow. */
    public static native long hostOpen(String path, boolean writes);

    public static native void hostClose(long handle);

    /** Returns the number of bytes read, which is 0 at the end. */
    public static native long hostRead(long handle, long position, byte[] target, int length);

    public static native long hostWrite(long handle, long position, byte[] bytes);

    public static native long hostLength(long handle);

    public static native long hostSetLength(long handle, long length);

    // The IANA time zones

    public static native String[] zoneNames();

    public static native boolean isZone(String name);

    /** In seconds east of Greenwich. */
    public static native int zoneOffset(String name, long epochSecond);

    public static native String zoneAbbreviation(String name, long epochSecond);

    public static native boolean zoneIsDaylightSaving(String name, long epochSecond);

    // Objects and classes

    public static native int identityHash(Object object);

    /** A copy of an array, or of an object that is neither a thread nor a class. */
    public static native Object shallowCopy(Object object);

    public static native Object newArray(Class<?> elementType, int length);

    /** {@code Class.getName}. */
    public static native String className(Class<?> type);

    /** {@code Class.getSimpleName}. */
    public static native String simpleName(Class<?> type);

    /** The JVM's access flags, with 0x10000 for a record and 0x80000 for a primitive type. */
    public static native int classFlags(Class<?> type);

    public static native Class<?> primitiveClass(String name);

    /** Null for {@code Object}, interfaces and primitive types. */
    public static native Class<?> superclass(Class<?> type);

    public static native Class<?>[] interfaces(Class<?> type);

    /** Null unless it is an array type. */
    public static native Class<?> componentType(Class<?> type);

    /** Null unless the class is nested. */
    public static native Class<?> enclosingClass(Class<?> type);

    public static native boolean isSubtype(Class<?> type, Class<?> supertype);

    /** Calls the enum class's {@code values()}; null for any other class. */
    public static Object[] enumConstants(Class<?> type) {
        if ((classFlags(type) & 0x4000) == 0) {
            return null;
        }
        ClassInit.initialize(type);
        return callValues(type);
    }

    private static native Object[] callValues(Class<?> type);

    /** The caller's frames, without the constructors and {@code fillInStackTrace} of the exception being made. */
    public static native long[] backtrace();

    /** The class, method and file (or null) of one frame of a backtrace, for a part of 0, 1 and 2. */
    public static native String frameName(long frame, int part);

    /** The frame's source line, or -1. */
    public static native int frameLine(long frame);

    // Class initialisation, for ClassInit

    /** Waits while another thread initialises the class. Returns 0 if done, 1 if it is the caller's job, 2 if failed. */
    static native int beginInitialization(Class<?> type);

    /** The superclass and the interfaces with default methods, in the order in which they are initialised. */
    static native Class<?>[] initializedBefore(Class<?> type);

    static native void runStaticInitializer(Class<?> type);

    static native void endInitialization(Class<?> type, boolean succeeded);

    // The entry point and uncaught exceptions, for Launcher

    static native Class<?> entryClass();

    /** Calls the entry method and returns its result, if that is an {@code int} or a {@code boolean}. */
    static native int runEntry();

    /** 0 if the entry method's result is not printed, 1 for an {@code int}, 2 for a {@code boolean}. */
    static native int entryResultKind();

    /** Tells the VM that this exception ends the calling thread. */
    static native void uncaught(Throwable exception);

    /** Ends the calling thread once its monitor is free, and notifies all who wait there. */
    static native void finish();

    // Arrays and strings

    /** {@code System.arraycopy}. */
    public static native void copy(Object source, int sourceOffset, Object target, int targetOffset, int length);

    public static native String intern(String text);

    /** The string hash code of all these characters. */
    @Intrinsic("hash")
    public static native int hash(char[] text);

    /** The distance to the first difference between two ranges, or -1. */
    @Intrinsic("mismatch")
    public static native int mismatch(char[] a, int aOffset, char[] b, int bOffset, int length);

    /** The first place, from {@code from} on, at which all of {@code part} lies in the first {@code length}; or -1. */
    public static native int indexOf(char[] text, int length, char[] part, int from);

    /** Writes the number in decimal, which takes up to 20 characters, and returns the offset after it. */
    public static native int putDecimal(char[] target, int offset, long value);

    /** A code point's Unicode general category, as {@code Character.getType} numbers them. */
    public static native int characterType(int codePoint);

    /** Unicode's full case mapping, in no locale. */
    public static native char[] changeCase(char[] text, boolean upper);

    // Floating point

    /** {@code Double.toString}. */
    public static native String doubleToString(double value);

    /** {@code Float.toString}. */
    public static native String floatToString(float value);

    /** Parses a decimal number without suffix or spaces; NaN if it is malformed. */
    public static native double parseDouble(String text);

    public static native float parseFloat(String text);

    @Intrinsic("sameBits")
    public static native long doubleToBits(double value);

    @Intrinsic("sameBits")
    public static native double bitsToDouble(long bits);

    @Intrinsic("sameBits")
    public static native int floatToBits(float value);

    @Intrinsic("sameBits")
    public static native float bitsToFloat(int bits);

    @Intrinsic("squareRoot")
    public static native double sqrt(double x);

    public static native double cbrt(double x);

    @Intrinsic("floor")
    public static native double floor(double x);

    @Intrinsic("ceiling")
    public static native double ceil(double x);

    @Intrinsic("nearest")
    public static native double rint(double x);

    public static native double sin(double x);

    public static native double cos(double x);

    public static native double tan(double x);

    public static native double asin(double x);

    public static native double acos(double x);

    public static native double atan(double x);

    public static native double sinh(double x);

    public static native double cosh(double x);

    public static native double tanh(double x);

    public static native double exp(double x);

    public static native double expm1(double x);

    public static native double log(double x);

    /** The logarithm as {@code StrictMath} computes it. */
    public static native double strictLog(double x);

    public static native double log10(double x);

    public static native double log1p(double x);

    public static native double atan2(double y, double x);

    public static native double hypot(double x, double y);

    public static native double pow(double x, double y);

    // The compiler turns each call of these into the CAS instruction on the volatile field that the first argument
    // names, as in compareAndSet(this.value, old, next). They cannot be called in any other way.

    public static native boolean compareAndSet(int field, int expected, int next);

    public static native boolean compareAndSet(long field, long expected, long next);

    public static native boolean compareAndSet(boolean field, boolean expected, boolean next);

    public static native boolean compareAndSet(Object field, Object expected, Object next);
}
