package real;

import java.lang.reflect.Field;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import sun.misc.Unsafe;

/** What the renamed classes of the JDK need of its insides. A stronger mode than was asked for only loses outcomes. */
public final class Insides {
    private static final Insides INSTANCE = new Insides();
    private static final Unsafe UNSAFE = findUnsafe();

    private static Unsafe findUnsafe() {
        try {
            Field field = Unsafe.class.getDeclaredField("theUnsafe");
            field.setAccessible(true);
            return (Unsafe) field.get(null);
        } catch (ReflectiveOperationException failure) {
            throw new LinkageError("no Unsafe", failure);
        }
    }

    public static Insides getUnsafe() {
        return INSTANCE;
    }

    /** It only keeps the workers of a pool busy. */
    public static void helpAsyncBlocker(Executor executor, ForkJoinPool.ManagedBlocker blocker) {}

    /** A probe picks the cell of a contended counter. Any number but 0 will do. */
    public static int getProbe() {
        return 1;
    }

    public static int advanceProbe(int probe) {
        return probe + 1;
    }

    public static void localInit() {}

    public static long getThreadId(Thread thread) {
        return thread.getId();
    }

    public static int newLength(int length, int leastGrowth, int wantedGrowth) {
        return length + Math.max(leastGrowth, wantedGrowth);
    }

    public int arrayBaseOffset(Class<?> type) {
        return UNSAFE.arrayBaseOffset(type);
    }

    public int arrayIndexScale(Class<?> type) {
        return UNSAFE.arrayIndexScale(type);
    }

    public long objectFieldOffset(Class<?> type, String name) throws NoSuchFieldException {
        return UNSAFE.objectFieldOffset(type.getDeclaredField(name));
    }

    public boolean compareAndSetInt(Object object, long offset, int expected, int next) {
        return UNSAFE.compareAndSwapInt(object, offset, expected, next);
    }

    public boolean compareAndSetLong(Object object, long offset, long expected, long next) {
        return UNSAFE.compareAndSwapLong(object, offset, expected, next);
    }

    public boolean compareAndSetReference(Object object, long offset, Object expected, Object next) {
        return UNSAFE.compareAndSwapObject(object, offset, expected, next);
    }

    public boolean weakCompareAndSetReference(Object object, long offset, Object expected, Object next) {
        return UNSAFE.compareAndSwapObject(object, offset, expected, next);
    }

    public int getAndAddInt(Object object, long offset, int amount) {
        return UNSAFE.getAndAddInt(object, offset, amount);
    }

    public int getAndBitwiseAndInt(Object object, long offset, int mask) {
        while (true) {
            int seen = UNSAFE.getIntVolatile(object, offset);
            if (UNSAFE.compareAndSwapInt(object, offset, seen, seen & mask)) {
                return seen;
            }
        }
    }

    public long getLongOpaque(Object object, long offset) {
        return UNSAFE.getLongVolatile(object, offset);
    }

    public Object getReferenceAcquire(Object object, long offset) {
        return UNSAFE.getObjectVolatile(object, offset);
    }

    public void putInt(Object object, long offset, int value) {
        UNSAFE.putIntVolatile(object, offset, value);
    }

    public void putIntOpaque(Object object, long offset, int value) {
        UNSAFE.putIntVolatile(object, offset, value);
    }

    public void putReference(Object object, long offset, Object value) {
        UNSAFE.putObjectVolatile(object, offset, value);
    }

    public void putReferenceRelease(Object object, long offset, Object value) {
        UNSAFE.putObjectVolatile(object, offset, value);
    }

    public void loadFence() {}

    public void storeStoreFence() {}
}
