package sun.misc;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.concurrent.locks.LockSupport;
import jtvm.lang.Memory;
import jtvm.lang.Support;
import jtvm.lang.Vm;
import jtvm.reflect.Classes;
import jtvm.reflect.Members;
import jtvm.reflect.Natives;
import jtvm.reflect.Primitives;

/**
 * Fields and elements by their offsets. Every access is checked against the object's layout, so this one is safe: a
 * wrong offset or type is an exception. There is no memory outside the heap.
 */
public final class Unsafe {
    public static final int INVALID_FIELD_OFFSET = -1;
    public static final int ARRAY_BOOLEAN_BASE_OFFSET = Memory.arrayBase();
    public static final int ARRAY_BYTE_BASE_OFFSET = Memory.arrayBase();
    public static final int ARRAY_CHAR_BASE_OFFSET = Memory.arrayBase();
    public static final int ARRAY_SHORT_BASE_OFFSET = Memory.arrayBase();
    public static final int ARRAY_INT_BASE_OFFSET = Memory.arrayBase();
    public static final int ARRAY_LONG_BASE_OFFSET = Memory.arrayBase();
    public static final int ARRAY_FLOAT_BASE_OFFSET = Memory.arrayBase();
    public static final int ARRAY_DOUBLE_BASE_OFFSET = Memory.arrayBase();
    public static final int ARRAY_OBJECT_BASE_OFFSET = Memory.arrayBase();
    public static final int ARRAY_BOOLEAN_INDEX_SCALE = Primitives.width(boolean.class);
    public static final int ARRAY_BYTE_INDEX_SCALE = Primitives.width(byte.class);
    public static final int ARRAY_CHAR_INDEX_SCALE = Primitives.width(char.class);
    public static final int ARRAY_SHORT_INDEX_SCALE = Primitives.width(short.class);
    public static final int ARRAY_INT_INDEX_SCALE = Primitives.width(int.class);
    public static final int ARRAY_LONG_INDEX_SCALE = Primitives.width(long.class);
    public static final int ARRAY_FLOAT_INDEX_SCALE = Primitives.width(float.class);
    public static final int ARRAY_DOUBLE_INDEX_SCALE = Primitives.width(double.class);
    public static final int ARRAY_OBJECT_INDEX_SCALE = Primitives.width(Object.class);
    public static final int ADDRESS_SIZE = Primitives.width(long.class);

    /** Programs read this field by its name. */
    private static final Unsafe theUnsafe = new Unsafe();

    private Unsafe() {}

    public static Unsafe getUnsafe() {
        throw new SecurityException("Unsafe");
    }

    public long objectFieldOffset(Field field) {
        if (Modifier.isStatic(field.getModifiers())) {
            throw new IllegalArgumentException("the field is static");
        }
        return Members.declared(field).offset();
    }

    public long staticFieldOffset(Field field) {
        if (!Modifier.isStatic(field.getModifiers())) {
            throw new IllegalArgumentException("the field is not static");
        }
        return Members.declared(field).offset();
    }

    public Object staticFieldBase(Field field) {
        return field.getDeclaringClass();
    }

    public int arrayBaseOffset(Class<?> arrayType) {
        return Memory.arrayBase();
    }

    public int arrayIndexScale(Class<?> arrayType) {
        return Primitives.width(arrayType.getComponentType());
    }

    public int addressSize() {
        return ADDRESS_SIZE;
    }

    public int pageSize() {
        return 4096;
    }

    public Object allocateInstance(Class<?> type) throws InstantiationException {
        Support.initialize(type);
        return Natives.allocate(type);
    }

    public void ensureClassInitialized(Class<?> type) {
        Support.initialize(type);
    }

    public void throwException(Throwable exception) {
        throw Classes.<RuntimeException>unchecked(exception);
    }

    public boolean getBoolean(Object base, long offset) {
        return load(base, offset, 1, Vm.PLAIN) != 0;
    }

    public void putBoolean(Object base, long offset, boolean value) {
        store(base, offset, 1, value ? 1 : 0, Vm.PLAIN);
    }

    public boolean getBooleanVolatile(Object base, long offset) {
        return load(base, offset, 1, Vm.VOLATILE) != 0;
    }

    public void putBooleanVolatile(Object base, long offset, boolean value) {
        store(base, offset, 1, value ? 1 : 0, Vm.VOLATILE);
    }

    public byte getByte(Object base, long offset) {
        return (byte) load(base, offset, 1, Vm.PLAIN);
    }

    public void putByte(Object base, long offset, byte value) {
        store(base, offset, 1, value, Vm.PLAIN);
    }

    public byte getByteVolatile(Object base, long offset) {
        return (byte) load(base, offset, 1, Vm.VOLATILE);
    }

    public void putByteVolatile(Object base, long offset, byte value) {
        store(base, offset, 1, value, Vm.VOLATILE);
    }

    public char getChar(Object base, long offset) {
        return (char) load(base, offset, 2, Vm.PLAIN);
    }

    public void putChar(Object base, long offset, char value) {
        store(base, offset, 2, value, Vm.PLAIN);
    }

    public char getCharVolatile(Object base, long offset) {
        return (char) load(base, offset, 2, Vm.VOLATILE);
    }

    public void putCharVolatile(Object base, long offset, char value) {
        store(base, offset, 2, value, Vm.VOLATILE);
    }

    public short getShort(Object base, long offset) {
        return (short) load(base, offset, 2, Vm.PLAIN);
    }

    public void putShort(Object base, long offset, short value) {
        store(base, offset, 2, value, Vm.PLAIN);
    }

    public short getShortVolatile(Object base, long offset) {
        return (short) load(base, offset, 2, Vm.VOLATILE);
    }

    public void putShortVolatile(Object base, long offset, short value) {
        store(base, offset, 2, value, Vm.VOLATILE);
    }

    public int getInt(Object base, long offset) {
        return (int) load(base, offset, 4, Vm.PLAIN);
    }

    public void putInt(Object base, long offset, int value) {
        store(base, offset, 4, value, Vm.PLAIN);
    }

    public int getIntVolatile(Object base, long offset) {
        return (int) load(base, offset, 4, Vm.VOLATILE);
    }

    public void putIntVolatile(Object base, long offset, int value) {
        store(base, offset, 4, value, Vm.VOLATILE);
    }

    public long getLong(Object base, long offset) {
        return load(base, offset, 8, Vm.PLAIN);
    }

    public void putLong(Object base, long offset, long value) {
        store(base, offset, 8, value, Vm.PLAIN);
    }

    public long getLongVolatile(Object base, long offset) {
        return load(base, offset, 8, Vm.VOLATILE);
    }

    public void putLongVolatile(Object base, long offset, long value) {
        store(base, offset, 8, value, Vm.VOLATILE);
    }

    public float getFloat(Object base, long offset) {
        return Float.intBitsToFloat((int) load(base, offset, 4, Vm.PLAIN));
    }

    public void putFloat(Object base, long offset, float value) {
        store(base, offset, 4, Float.floatToRawIntBits(value), Vm.PLAIN);
    }

    public float getFloatVolatile(Object base, long offset) {
        return Float.intBitsToFloat((int) load(base, offset, 4, Vm.VOLATILE));
    }

    public void putFloatVolatile(Object base, long offset, float value) {
        store(base, offset, 4, Float.floatToRawIntBits(value), Vm.VOLATILE);
    }

    public double getDouble(Object base, long offset) {
        return Double.longBitsToDouble(load(base, offset, 8, Vm.PLAIN));
    }

    public void putDouble(Object base, long offset, double value) {
        store(base, offset, 8, Double.doubleToRawLongBits(value), Vm.PLAIN);
    }

    public double getDoubleVolatile(Object base, long offset) {
        return Double.longBitsToDouble(load(base, offset, 8, Vm.VOLATILE));
    }

    public void putDoubleVolatile(Object base, long offset, double value) {
        store(base, offset, 8, Double.doubleToRawLongBits(value), Vm.VOLATILE);
    }

    public Object getObject(Object base, long offset) {
        return Memory.getReference(base, offset, Vm.PLAIN);
    }

    public void putObject(Object base, long offset, Object value) {
        Memory.setReference(base, offset, value, Vm.PLAIN);
    }

    public Object getObjectVolatile(Object base, long offset) {
        return Memory.getReference(base, offset, Vm.VOLATILE);
    }

    public void putObjectVolatile(Object base, long offset, Object value) {
        Memory.setReference(base, offset, value, Vm.VOLATILE);
    }

    public void putOrderedInt(Object base, long offset, int value) {
        Memory.setBits(base, offset, 4, value, Vm.RELEASE);
    }

    public final boolean compareAndSwapInt(Object base, long offset, int expected, int value) {
        return Memory.compareAndSetBits(base, offset, 4, expected, value, Vm.VOLATILE);
    }

    public final int getAndAddInt(Object base, long offset, int delta) {
        return (int) Memory.updateBits(base, offset, 4, Memory.ADD, delta, Vm.VOLATILE);
    }

    public final int getAndSetInt(Object base, long offset, int value) {
        return (int) Memory.updateBits(base, offset, 4, Memory.REPLACE, value, Vm.VOLATILE);
    }

    public void putOrderedLong(Object base, long offset, long value) {
        Memory.setBits(base, offset, 8, value, Vm.RELEASE);
    }

    public final boolean compareAndSwapLong(Object base, long offset, long expected, long value) {
        return Memory.compareAndSetBits(base, offset, 8, expected, value, Vm.VOLATILE);
    }

    public final long getAndAddLong(Object base, long offset, long delta) {
        return Memory.updateBits(base, offset, 8, Memory.ADD, delta, Vm.VOLATILE);
    }

    public final long getAndSetLong(Object base, long offset, long value) {
        return Memory.updateBits(base, offset, 8, Memory.REPLACE, value, Vm.VOLATILE);
    }

    public void putOrderedObject(Object base, long offset, Object value) {
        Memory.setReference(base, offset, value, Vm.RELEASE);
    }

    public final boolean compareAndSwapObject(Object base, long offset, Object expected, Object value) {
        return Memory.compareAndSetReference(base, offset, expected, value, Vm.VOLATILE);
    }

    public final Object getAndSetObject(Object base, long offset, Object value) {
        return Memory.replaceReference(base, offset, value, Vm.VOLATILE);
    }

    /** Between arrays of one primitive type. */
    public void copyMemory(Object source, long from, Object target, long to, long bytes) {
        Class<?> element = source.getClass().getComponentType();
        int width = element == null ? 0 : Primitives.width(element);
        int base = Memory.arrayBase();
        if (width == 0 || !element.isPrimitive() || ((from - base) | (to - base) | bytes) % width != 0) {
            throw new IllegalArgumentException("jtvm copies only whole elements between arrays of a primitive type");
        }
        int length = Math.toIntExact(bytes / width);
        System.arraycopy(source, Math.toIntExact((from - base) / width), target, Math.toIntExact((to - base) / width), length);
    }

    public void setMemory(Object base, long offset, long bytes, byte value) {
        for (long i = 0; i < bytes; i++) {
            putByte(base, offset + i, value);
        }
    }

    public void park(boolean isAbsolute, long time) {
        if (isAbsolute) {
            LockSupport.parkUntil(time);
        } else if (time == 0) {
            LockSupport.park();
        } else {
            LockSupport.parkNanos(time);
        }
    }

    public void unpark(Object thread) {
        LockSupport.unpark((Thread) thread);
    }

    // A fence makes no happens-before edge, and there is nothing else for it to do on one core.

    public void loadFence() {}

    public void storeFence() {}

    public void fullFence() {}

    /** A wider value in a byte array is little-endian. */
    private static long load(Object base, long offset, int width, int mode) {
        if (width == 1 || !(base instanceof byte[])) {
            return Memory.getBits(base, offset, width, mode);
        }
        long bits = 0;
        for (int i = 0; i < width; i++) {
            bits |= (Memory.getBits(base, offset + i, 1, mode) & 0xff) << 8 * i;
        }
        return bits;
    }

    private static void store(Object base, long offset, int width, long bits, int mode) {
        if (width == 1 || !(base instanceof byte[])) {
            Memory.setBits(base, offset, width, bits, mode);
            return;
        }
        for (int i = 0; i < width; i++) {
            Memory.setBits(base, offset + i, 1, bits >> 8 * i, mode);
        }
    }
}
