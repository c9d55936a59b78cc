package java.lang.reflect;

import jtvm.lang.Memory;
import jtvm.reflect.Declared;
import jtvm.reflect.Primitives;
import jtvm.vm.Concurrent;

/** A field of a class. */
@Concurrent
public final class Field extends AccessibleObject implements Member {
    private static final int ENUM = 0x4000;

    Field(Declared declared) {
        super(declared);
    }

    @Override
    public Class<?> getDeclaringClass() {
        return declared.owner;
    }

    @Override
    public String getName() {
        return declared.name();
    }

    @Override
    public int getModifiers() {
        return declared.flags();
    }

    @Override
    public boolean isSynthetic() {
        return declared.has(Declared.SYNTHETIC);
    }

    public boolean isEnumConstant() {
        return declared.has(ENUM);
    }

    public Class<?> getType() {
        return declared.type();
    }

    public Type getGenericType() {
        return declared.genericType();
    }

    public Object get(Object object) throws IllegalAccessException {
        checkAccess();
        return Memory.get(holder(object), declared.offset(), getType(), Memory.AS_DECLARED);
    }

    public void set(Object object, Object value) throws IllegalAccessException {
        checkAccess();
        Object holder = holder(object);
        boolean mayChange = isAccessible() && !declared.has(Modifier.STATIC) && !declared.owner.isRecord();
        if (declared.has(Modifier.FINAL) && !mayChange) {
            throw new IllegalAccessException(cannotSet(value));
        }
        Object fitted = Primitives.fit(value, getType());
        if (fitted == Primitives.MISFIT) {
            throw new IllegalArgumentException(cannotSet(value));
        }
        Memory.set(holder, declared.offset(), getType(), fitted, Memory.AS_DECLARED);
    }

    public boolean getBoolean(Object object) throws IllegalAccessException {
        return (Boolean) widened(object, boolean.class);
    }

    public void setBoolean(Object object, boolean value) throws IllegalAccessException {
        setPrimitive(object, value);
    }

    public byte getByte(Object object) throws IllegalAccessException {
        return (Byte) widened(object, byte.class);
    }

    public void setByte(Object object, byte value) throws IllegalAccessException {
        setPrimitive(object, value);
    }

    public char getChar(Object object) throws IllegalAccessException {
        return (Character) widened(object, char.class);
    }

    public void setChar(Object object, char value) throws IllegalAccessException {
        setPrimitive(object, value);
    }

    public short getShort(Object object) throws IllegalAccessException {
        return (Short) widened(object, short.class);
    }

    public void setShort(Object object, short value) throws IllegalAccessException {
        setPrimitive(object, value);
    }

    public int getInt(Object object) throws IllegalAccessException {
        return (Integer) widened(object, int.class);
    }

    public void setInt(Object object, int value) throws IllegalAccessException {
        setPrimitive(object, value);
    }

    public long getLong(Object object) throws IllegalAccessException {
        return (Long) widened(object, long.class);
    }

    public void setLong(Object object, long value) throws IllegalAccessException {
        setPrimitive(object, value);
    }

    public float getFloat(Object object) throws IllegalAccessException {
        return (Float) widened(object, float.class);
    }

    public void setFloat(Object object, float value) throws IllegalAccessException {
        setPrimitive(object, value);
    }

    public double getDouble(Object object) throws IllegalAccessException {
        return (Double) widened(object, double.class);
    }

    public void setDouble(Object object, double value) throws IllegalAccessException {
        setPrimitive(object, value);
    }

    private Object widened(Object object, Class<?> type) throws IllegalAccessException {
        Object value = getType().isPrimitive() ? Primitives.fit(get(object), type) : Primitives.MISFIT;
        if (value == Primitives.MISFIT) {
            throw new IllegalArgumentException("Attempt to get " + getType().getName() + " field \"" + fullName()
                    + "\" with illegal data type conversion to " + type);
        }
        return value;
    }

    private void setPrimitive(Object object, Object value) throws IllegalAccessException {
        if (!getType().isPrimitive()) {
            throw new IllegalArgumentException(cannotSet(value));
        }
        set(object, value);
    }

    /** The object that has the field, which for a static one is its class. */
    private Object holder(Object object) {
        if (declared.has(Modifier.STATIC)) {
            return declared.initializedOwner();
        }
        if (!declared.owner.isAssignableFrom(object.getClass())) {
            throw new IllegalArgumentException(cannotSet(object));
        }
        return object;
    }

    private String cannotSet(Object value) {
        String modifiers = (declared.has(Modifier.STATIC) ? "static " : "") + (declared.has(Modifier.FINAL) ? "final " : "");
        String what = value == null ? "null value" : value.getClass().getName();
        return "Can not set " + modifiers + getType().getName() + " field " + fullName() + " to " + what;
    }

    private String fullName() {
        return declared.owner.getTypeName() + "." + getName();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Field field && declared.equals(field.declared);
    }

    @Override
    public int hashCode() {
        return declared.hashCode();
    }

    @Override
    public String toString() {
        return describe(getType());
    }

    public String toGenericString() {
        return describe(getGenericType());
    }

    private String describe(Type type) {
        String modifiers = Modifier.toString(getModifiers());
        return (modifiers.isEmpty() ? "" : modifiers + " ") + type.getTypeName() + " " + fullName();
    }
}
