package jtvm.lang;

import jtvm.reflect.Primitives;
import jtvm.vm.Hidden;

/**
 * Fields and elements by address, for reflection, {@code VarHandle}, the field updaters and {@code Unsafe}.
 *
 * <p>An address is an object and an offset; for a static field, the object is its class. The VM finds the field or the
 * element there, and throws unless there is one of the right width. A mode is one of {@link Vm#nextAccess}, or
 * {@link #AS_DECLARED}. This class is not {@code @Concurrent}: its accesses are the caller's, and are checked for races.
 */
@Hidden
public final class Memory {
    /** Volatile for a volatile field, and otherwise plain. */
    public static final int AS_DECLARED = -1;

    /** The operators of an update. */
    public static final int REPLACE = 0;

    public static final int ADD = 1;
    public static final int OR = 2;
    public static final int AND = 3;
    public static final int XOR = 4;
    private static final int ADD_FLOATS = 5;
    private static final int ADD_DOUBLES = 6;

    private Memory() {}

    /** The offset of an array's first element. */
    public static native int arrayBase();

    /** The offset of the field at this place among those that the class declares. */
    public static native long fieldOffset(Class<?> type, int index);

    // The natives are called from here alone, so that it is this class's accesses that a search sees.

    private static native long loadBits(Object base, long offset, int width, int mode);

    private static native void storeBits(Object base, long offset, int width, long bits, int mode);

    private static native boolean swapBits(Object base, long offset, int width, long expected, long bits, int mode);

    private static native Object loadReference(Object base, long offset, int mode);

    private static native void storeReference(Object base, long offset, Object value, int mode);

    private static native boolean swapReference(Object base, long offset, Object expected, Object value, int mode);

    /** Only the lowest {@code width} bytes of the result count. */
    public static long getBits(Object base, long offset, int width, int mode) {
        return loadBits(base, offset, width, mode);
    }

    public static void setBits(Object base, long offset, int width, long bits, int mode) {
        storeBits(base, offset, width, bits, mode);
    }

    public static boolean compareAndSetBits(Object base, long offset, int width, long expected, long bits, int mode) {
        return swapBits(base, offset, width, expected, bits, mode);
    }

    /** One atomic step, which gives the bits before it. */
    public static long updateBits(Object base, long offset, int width, int operator, long operand, int mode) {
        while (true) {
            long old = loadBits(base, offset, width, readingPart(mode));
            long next = apply(operator, old, operand);
            Vm.keepTurn();
            if (swapBits(base, offset, width, old, next, mode)) {
                return old;
            }
        }
    }

    public static Object getReference(Object base, long offset, int mode) {
        return loadReference(base, offset, mode);
    }

    public static void setReference(Object base, long offset, Object value, int mode) {
        storeReference(base, offset, value, mode);
    }

    public static boolean compareAndSetReference(Object base, long offset, Object expected, Object value, int mode) {
        return swapReference(base, offset, expected, value, mode);
    }

    public static Object replaceReference(Object base, long offset, Object value, int mode) {
        while (true) {
            Object old = loadReference(base, offset, readingPart(mode));
            Vm.keepTurn();
            if (swapReference(base, offset, old, value, mode)) {
                return old;
            }
        }
    }

    // The same for a variable of any type, whose values are boxed as exactly that type.

    public static Object get(Object base, long offset, Class<?> type, int mode) {
        if (!type.isPrimitive()) {
            return loadReference(base, offset, mode);
        }
        return Primitives.fromBits(loadBits(base, offset, Primitives.width(type), mode), type);
    }

    public static void set(Object base, long offset, Class<?> type, Object value, int mode) {
        if (type.isPrimitive()) {
            storeBits(base, offset, Primitives.width(type), Primitives.toBits(value), mode);
        } else {
            storeReference(base, offset, value, mode);
        }
    }

    public static boolean compareAndSet(Object base, long offset, Class<?> type, Object expected, Object value, int mode) {
        if (!type.isPrimitive()) {
            return swapReference(base, offset, expected, value, mode);
        }
        return swapBits(base, offset, Primitives.width(type), Primitives.toBits(expected), Primitives.toBits(value), mode);
    }

    public static Object compareAndExchange(Object base, long offset, Class<?> type, Object expected, Object value, int mode) {
        boolean isPrimitive = type.isPrimitive();
        while (true) {
            Object old = get(base, offset, type, readingPart(mode));
            if (isPrimitive ? Primitives.toBits(old) != Primitives.toBits(expected) : old != expected) {
                return old;
            }
            Vm.keepTurn();
            if (compareAndSet(base, offset, type, expected, value, mode)) {
                return old;
            }
        }
    }

    public static Object update(Object base, long offset, Class<?> type, int operator, Object operand, int mode) {
        if (!type.isPrimitive()) {
            return replaceReference(base, offset, operand, mode);
        }
        if (operator == ADD && (type == float.class || type == double.class)) {
            operator = type == float.class ? ADD_FLOATS : ADD_DOUBLES;
        }
        long old = updateBits(base, offset, Primitives.width(type), operator, Primitives.toBits(operand), mode);
        return Primitives.fromBits(old, type);
    }

    private static int readingPart(int mode) {
        return mode == Vm.RELEASE ? Vm.OPAQUE : mode;
    }

    private static long apply(int operator, long old, long operand) {
        return switch (operator) {
            case ADD -> old + operand;
            case OR -> old | operand;
            case AND -> old & operand;
            case XOR -> old ^ operand;
            case ADD_FLOATS -> Vm.floatToBits(Vm.bitsToFloat((int) old) + Vm.bitsToFloat((int) operand));
            case ADD_DOUBLES -> Vm.doubleToBits(Vm.bitsToDouble(old) + Vm.bitsToDouble(operand));
            default -> operand;
        };
    }
}
