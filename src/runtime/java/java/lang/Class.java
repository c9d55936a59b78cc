package java.lang;

import java.io.InputStream;
import java.io.Serializable;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.GenericDeclaration;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.net.URL;
import jtvm.lang.Support;
import jtvm.lang.Vm;
import jtvm.reflect.Annotations;
import jtvm.reflect.Classes;
import jtvm.reflect.Descriptors;
import jtvm.reflect.Members;
import jtvm.reflect.Natives;
import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.vm.VmCells;

/** A type at run time. Every run loads this class, so the work of reflection is left to {@code jtvm.reflect}. */
@Rules(is = Trait.VALUE, calls = @Calls(to = {"desiredAssertionStatus", "getName", "getSimpleName", "isInstance"}))
@VmCells
public final class Class<T> implements Serializable, GenericDeclaration, Type, AnnotatedElement {
    private static final int MODIFIERS = 0x7fff;
    private static final int SYNTHETIC = 0x1000;
    private static final int HIDDEN = 0x20000;
    private static final int INTERFACE = 0x200;
    private static final int ANNOTATION = 0x2000;
    private static final int RECORD = 0x10000;
    private static final int PRIMITIVE = 0x80000;

    private Class() {}

    public static Class<?> forName(String name) throws ClassNotFoundException {
        return forName(name, true, ClassLoader.getSystemClassLoader());
    }

    public static Class<?> forName(String name, boolean initializes, ClassLoader loader) throws ClassNotFoundException {
        Class<?> type = Classes.forName(name, loader);
        if (initializes) {
            Support.initialize(type);
        }
        return type;
    }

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

    public int getModifiers() {
        return Classes.modifiers(this, Vm.classFlags(this) & MODIFIERS);
    }

    public boolean isSynthetic() {
        return (Vm.classFlags(this) & SYNTHETIC) != 0;
    }

    public boolean isHidden() {
        return (Vm.classFlags(this) & HIDDEN) != 0;
    }

    public boolean isSealed() {
        return getPermittedSubclasses() != null;
    }

    public Class<?>[] getPermittedSubclasses() {
        return Classes.permittedSubclasses(this);
    }

    public Class<?> getNestHost() {
        return Classes.nestHost(this);
    }

    public boolean isNestmateOf(Class<?> other) {
        return getNestHost() == other.getNestHost();
    }

    public String descriptorString() {
        return Descriptors.of(this).replace('.', '/');
    }

    public String toGenericString() {
        return Classes.genericString(this);
    }

    /** Null for the library's classes, as for those of the JDK's boot loader. */
    public ClassLoader getClassLoader() {
        return Natives.isLibraryClass(this) ? null : ClassLoader.getSystemClassLoader();
    }

    public Module getModule() {
        return Module.of(this);
    }

    public Package getPackage() {
        return Package.of(this);
    }

    public URL getResource(String name) {
        return ClassLoader.getSystemResource(Classes.resourceName(this, name));
    }

    public InputStream getResourceAsStream(String name) {
        return ClassLoader.getSystemResourceAsStream(Classes.resourceName(this, name));
    }

    @Override
    public TypeVariable<Class<T>>[] getTypeParameters() {
        return (TypeVariable<Class<T>>[]) Classes.typeParameters(this);
    }

    public Type getGenericSuperclass() {
        return Classes.genericSuperclass(this);
    }

    public Type[] getGenericInterfaces() {
        return Classes.genericInterfaces(this);
    }

    public Method getEnclosingMethod() {
        return Classes.enclosingExecutable(this) instanceof Method method ? method : null;
    }

    public Constructor<?> getEnclosingConstructor() {
        return Classes.enclosingExecutable(this) instanceof Constructor<?> constructor ? constructor : null;
    }

    public Class<?>[] getDeclaredClasses() {
        return Members.declaredClasses(this);
    }

    public Class<?>[] getClasses() {
        return Members.publicClasses(this);
    }

    public Field[] getDeclaredFields() {
        return Members.declaredFields(this);
    }

    public Field[] getFields() {
        return Members.publicFields(this);
    }

    public Field getDeclaredField(String name) throws NoSuchFieldException {
        return Members.named(getDeclaredFields(), name);
    }

    public Field getField(String name) throws NoSuchFieldException {
        return Members.named(getFields(), name);
    }

    public Method[] getDeclaredMethods() {
        return Members.declaredMethods(this, null);
    }

    public Method[] getMethods() {
        return Members.publicMethods(this, null);
    }

    public Method getDeclaredMethod(String name, Class<?>... parameters) throws NoSuchMethodException {
        return Members.method(this, name, parameters, false);
    }

    public Method getMethod(String name, Class<?>... parameters) throws NoSuchMethodException {
        return Members.method(this, name, parameters, true);
    }

    public Constructor<?>[] getDeclaredConstructors() {
        return Members.constructors(this, false);
    }

    public Constructor<?>[] getConstructors() {
        return Members.constructors(this, true);
    }

    public Constructor<T> getDeclaredConstructor(Class<?>... parameters) throws NoSuchMethodException {
        return (Constructor<T>) Members.constructor(this, parameters, false);
    }

    public Constructor<T> getConstructor(Class<?>... parameters) throws NoSuchMethodException {
        return (Constructor<T>) Members.constructor(this, parameters, true);
    }

    public RecordComponent[] getRecordComponents() {
        return isRecord() ? Members.components(this) : null;
    }

    public T newInstance() throws InstantiationException, IllegalAccessException {
        return (T) Classes.newInstance(this);
    }

    @Override
    public <A extends Annotation> A getAnnotation(Class<A> type) {
        return Annotations.find(getAnnotations(), type);
    }

    @Override
    public Annotation[] getAnnotations() {
        return Annotations.withInherited(this);
    }

    @Override
    public Annotation[] getDeclaredAnnotations() {
        return Classes.annotations(this);
    }

    public static Class<?> forPrimitiveName(String name) {
        return switch (name) {
            case "boolean", "byte", "short", "char", "int", "long", "float", "double", "void" ->
                    Vm.primitiveClass(name);
            default -> null;
        };
    }
}
