package jtvm.reflect;

import java.lang.annotation.Annotation;
import java.lang.annotation.ElementType;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import jtvm.lang.Memory;
import jtvm.lang.Support;
import jtvm.vm.Concurrent;
import jtvm.vm.Hidden;

/**
 * One declaration of a class, as the VM knows it. Each part is fetched when it is first needed, so a member whose types
 * are missing does no harm until somebody asks for them. Threads may fetch a part twice, with the same result.
 */
@Concurrent
@Hidden
public final class Declared {
    public static final int SYNTHETIC = 0x1000;
    public static final String CONSTRUCTOR = "<init>";

    public final Class<?> owner;
    private final int table;
    private final int index;

    private Class<?> type;
    private Class<?>[] parameters;
    private Invoker dispatching;

    public Declared(Class<?> owner, int table, int index) {
        this.owner = owner;
        this.table = table;
        this.index = index;
    }

    /** Null if it has no such part. */
    public String text(int part) {
        return Natives.memberText(owner, table, index, part);
    }

    public String name() {
        return text(Natives.NAME);
    }

    public int flags() {
        return Natives.memberFlags(owner, table, index);
    }

    public boolean has(int flag) {
        return (flags() & flag) != 0;
    }

    /** That of a field or a component, or a method's result. */
    public Class<?> type() {
        if (type == null) {
            type = Descriptors.result(text(Natives.DESCRIPTOR));
        }
        return type;
    }

    public Type genericType() {
        String signature = text(Natives.SIGNATURE);
        return signature == null ? type() : new SignatureReader(signature, owner).type();
    }

    /** The caller must not change them. */
    public Class<?>[] parameters() {
        if (parameters == null) {
            parameters = Descriptors.parameters(text(Natives.DESCRIPTOR));
        }
        return parameters;
    }

    /** A missing class among its parameters is no reason to fail here. */
    public boolean takes(Class<?>[] types) {
        return text(Natives.DESCRIPTOR).startsWith(Descriptors.ofParameters(types));
    }

    public Annotation[] annotations() {
        ElementType kind = table == Natives.FIELDS ? ElementType.FIELD : null;
        return new AnnotationReader(text(Natives.ANNOTATIONS)).visible(kind);
    }

    public long offset() {
        return Memory.fieldOffset(owner, index);
    }

    public Class<?> initializedOwner() {
        Support.initialize(owner);
        return owner;
    }

    public Invoker invoker(boolean dispatches) {
        if (!dispatches) {
            return Natives.invoker(owner, index, false);
        }
        if (dispatching == null) {
            dispatching = Natives.invoker(owner, index, true);
        }
        return dispatching;
    }

    /** The object on which a reflective call is made, checked. */
    public Object receiver(Object object) {
        if (has(Modifier.STATIC)) {
            return null;
        }
        if (!owner.isAssignableFrom(object.getClass())) {
            throw new IllegalArgumentException("object is not an instance of declaring class");
        }
        return object;
    }

    /** The arguments of a reflective call, as the parameters take them. */
    public Object[] fitted(Object[] arguments) {
        Class<?>[] types = parameters();
        if (types.length != (arguments == null ? 0 : arguments.length)) {
            throw new IllegalArgumentException("wrong number of arguments");
        }
        Object[] fitted = new Object[types.length];
        for (int i = 0; i < types.length; i++) {
            fitted[i] = Primitives.fit(arguments[i], types[i]);
            if (fitted[i] == Primitives.MISFIT) {
                throw new IllegalArgumentException("argument type mismatch");
            }
        }
        return fitted;
    }

    public boolean isPublicInPublicClass() {
        return has(Modifier.PUBLIC) && isVisible(owner);
    }

    /** For the JVM, a protected nested class is public. */
    private static boolean isVisible(Class<?> type) {
        return (type.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0;
    }

    public boolean isAccessibleFrom(Class<?> caller) {
        boolean inPackage = caller.getPackageName().equals(owner.getPackageName());
        if (has(Modifier.PRIVATE)) {
            return caller.isNestmateOf(owner);
        }
        if (inPackage) {
            return true;
        }
        return has(Modifier.PUBLIC) && isVisible(owner) || has(Modifier.PROTECTED) && owner.isAssignableFrom(caller);
    }

    public void checkAccessFrom(Class<?> caller) throws IllegalAccessException {
        if (!isAccessibleFrom(caller)) {
            String modifiers = Modifier.toString(flags() & (table == Natives.FIELDS ? -1 : Modifier.methodModifiers()));
            throw new IllegalAccessException(
                    caller + " cannot access a member of " + owner + " with modifiers \"" + modifiers + "\"");
        }
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Declared same && owner == same.owner && table == same.table && index == same.index;
    }

    @Override
    public int hashCode() {
        return owner.getName().hashCode() ^ name().hashCode();
    }
}
