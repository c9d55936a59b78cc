package java.lang;

import java.io.Serializable;
import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.vm.VmCells;

/** A type at run time: its names and its place in the hierarchy, without reflection on members. */
@Rules(is = Trait.VALUE, calls = @Calls(to = {"desiredAssertionStatus", "getName", "getSimpleName", "isInstance"}))
@VmCells
public final class Class<T> implements Serializable {
    private static final int INTERFACE = 0x200;
    private static final int ANNOTATION = 0x2000;
    private static final int RECORD = 0x10000;
    private static final int PRIMITIVE = 0x80000;

    private Class() {}

    public String getName() {
        return Vm.className(this);
    }

    public String getSimpleName() {
        return Vm.simpleName(this);
    }

    public String getTypeName() {
        return isArray() ? getComponentType().getTypeName() + "[]" : getName();
    }

    public String getCanonicalName() {
        if (isArray()) {
            String element = getComponentType().getCanonicalName();
            return element == null ? null : element + "[]";
        }
        if (getEnclosingClass() == null) {
            return getName();
        }
        String outer = isMemberClass() ? getEnclosingClass().getCanonicalName() : null;
        return outer == null ? null : outer + "." + getSimpleName();
    }

    public String getPackageName() {
        if (isArray()) {
            return getComponentType().getPackageName();
        }
        return isPrimitive()
                ? "java.lang"
                : getName().substring(0, Math.max(0, getName().lastIndexOf('.')));
    }

    @Override
    public String toString() {
        return (isInterface() ? "interface " : isPrimitive() ? "" : "class ") + getName();
    }

    public boolean isInterface() {
        return (Vm.classFlags(this) & INTERFACE) != 0;
    }

    public boolean isAnnotation() {
        return (Vm.classFlags(this) & ANNOTATION) != 0;
    }

    public boolean isRecord() {
        return (Vm.classFlags(this) & RECORD) != 0;
    }

    public boolean isPrimitive() {
        return (Vm.classFlags(this) & PRIMITIVE) != 0;
    }

    public boolean isArray() {
        return Vm.componentType(this) != null;
    }

    public boolean isEnum() {
        return Vm.superclass(this) == Enum.class;
    }

    public boolean isAnonymousClass() {
        return getSimpleName().isEmpty();
    }

    public boolean isMemberClass() {
        Class<?> outer = getEnclosingClass();
        return outer != null && getName().equals(outer.getName() + "$" + getSimpleName());
    }

    public boolean isLocalClass() {
        return getEnclosingClass() != null && !isMemberClass() && !isAnonymousClass();
    }

    public Class<?> getEnclosingClass() {
        return Vm.enclosingClass(this);
    }

    public Class<?> getDeclaringClass() {
        return isMemberClass() ? getEnclosingClass() : null;
    }

    public Class<? super T> getSuperclass() {
        return (Class<? super T>) Vm.superclass(this);
    }

    public Class<?>[] getInterfaces() {
        return Vm.interfaces(this);
    }

    public Class<?> getComponentType() {
        return Vm.componentType(this);
    }

    public Class<?> componentType() {
        return Vm.componentType(this);
    }

    public Class<?> arrayType() {
        return Vm.newArray(this, 0).getClass();
    }

    public T[] getEnumConstants() {
        return (T[]) Vm.enumConstants(this);
    }

    public boolean isInstance(Object value) {
        return value != null && Vm.isSubtype(value.getClass(), this);
    }

    public boolean isAssignableFrom(Class<?> type) {
        return Vm.isSubtype(type, this);
    }

    public T cast(Object value) {
        if (value != null && !isInstance(value)) {
            throw new ClassCastException(
                    "Cannot cast " + value.getClass().getName() + " to " + getName());
        }
        return (T) value;
    }

    public <U> Class<? extends U> asSubclass(Class<U> type) {
        if (!type.isAssignableFrom(this)) {
            throw new ClassCastException(toString());
        }
        return (Class<? extends U>) this;
    }

    public boolean desiredAssertionStatus() {
        return Vm.assertionsEnabled();
    }
}
