package java.lang.reflect;

import jtvm.reflect.Declared;
import jtvm.reflect.Invoker;
import jtvm.vm.Concurrent;

/** A constructor of a class. */
@Concurrent
public final class Constructor<T> extends Executable {
    Constructor(Declared declared) {
        super(declared);
    }

    @Override
    public Class<T> getDeclaringClass() {
        return (Class<T>) declared.owner;
    }

    @Override
    public String getName() {
        return declared.owner.getName();
    }

    @Override
    public TypeVariable<Constructor<T>>[] getTypeParameters() {
        return (TypeVariable<Constructor<T>>[]) super.getTypeParameters();
    }

    public T newInstance(Object... arguments) throws InstantiationException, IllegalAccessException, InvocationTargetException {
        checkAccess();
        if (Enum.class.isAssignableFrom(declared.owner)) {
            throw new IllegalArgumentException("Cannot reflectively create enum objects");
        }
        if (Modifier.isAbstract(declared.owner.getModifiers())) {
            throw new InstantiationException();
        }
        declared.initializedOwner();
        Object[] fitted = declared.fitted(arguments);
        Invoker invoker = declared.invoker(true);
        try {
            return (T) invoker.call(null, fitted);
        } catch (Throwable thrown) {
            throw new InvocationTargetException(thrown);
        }
    }

    @Override
    String heading(boolean isGeneric) {
        return declared.owner.getTypeName();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Constructor<?> constructor && declared.equals(constructor.declared);
    }

    @Override
    public int hashCode() {
        return getName().hashCode();
    }

    @Override
    public String toString() {
        return describe(false);
    }
}
