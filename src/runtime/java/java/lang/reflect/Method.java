package java.lang.reflect;

import jtvm.reflect.AnnotationReader;
import jtvm.reflect.Declared;
import jtvm.reflect.Invoker;
import jtvm.reflect.Natives;
import jtvm.reflect.SignatureReader;
import jtvm.vm.Concurrent;

/** A method of a class. */
@Concurrent
public final class Method extends Executable {
    private static final int BRIDGE = 0x40;

    Method(Declared declared) {
        super(declared);
    }

    @Override
    public String getName() {
        return declared.name();
    }

    public Class<?> getReturnType() {
        return declared.type();
    }

    public Type getGenericReturnType() {
        SignatureReader signature = signature();
        return signature == null ? getReturnType() : signature.result();
    }

    @Override
    public TypeVariable<Method>[] getTypeParameters() {
        return (TypeVariable<Method>[]) super.getTypeParameters();
    }

    public boolean isBridge() {
        return declared.has(BRIDGE);
    }

    public boolean isDefault() {
        int flags = getModifiers() & (Modifier.PUBLIC | Modifier.ABSTRACT | Modifier.STATIC);
        return flags == Modifier.PUBLIC && declared.owner.isInterface();
    }

    public Object getDefaultValue() {
        return new AnnotationReader(declared.text(Natives.ANNOTATIONS)).defaultValue(getReturnType());
    }

    public Object invoke(Object receiver, Object... arguments) throws IllegalAccessException, InvocationTargetException {
        checkAccess();
        if (declared.has(Modifier.STATIC)) {
            declared.initializedOwner();
        }
        Object checkedReceiver = declared.receiver(receiver);
        Object[] fitted = declared.fitted(arguments);
        Invoker invoker = declared.invoker(true);
        try {
            return invoker.call(checkedReceiver, fitted);
        } catch (Throwable thrown) {
            throw new InvocationTargetException(thrown);
        }
    }

    @Override
    String heading(boolean isGeneric) {
        Type result = isGeneric ? getGenericReturnType() : getReturnType();
        return result.getTypeName() + " " + declared.owner.getTypeName() + "." + getName();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Method method && declared.equals(method.declared);
    }

    @Override
    public int hashCode() {
        return declared.hashCode();
    }

    @Override
    public String toString() {
        return describe(false);
    }
}
