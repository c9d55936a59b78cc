package jtvm.reflect;

import java.lang.annotation.Annotation;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.Arrays;
import jtvm.vm.Concurrent;

/** What {@link Class} says of a class as a whole. */
@Concurrent
public final class Classes {
    private static final String LAMBDA = "$$Lambda";

    private Classes() {}

    /** A null loader finds only the library's classes. */
    public static Class<?> forName(String name, ClassLoader loader) throws ClassNotFoundException {
        if (name.startsWith("[")) {
            return component(name.substring(1), name, loader).arrayType();
        }
        if (loader != null) {
            return loader.loadClass(name);
        }
        Class<?> type = Natives.findClass(name);
        if (type == null || !Natives.isLibraryClass(type)) {
            throw new ClassNotFoundException(name.replace('.', '/'));
        }
        return type;
    }

    private static Class<?> component(String descriptor, String whole, ClassLoader loader) throws ClassNotFoundException {
        if (descriptor.startsWith("[")) {
            return forName(descriptor, loader);
        }
        if (descriptor.startsWith("L") && descriptor.endsWith(";")) {
            return forName(descriptor.substring(1, descriptor.length() - 1), loader);
        }
        Class<?> primitive = descriptor.length() == 1 ? Primitives.ofLetter(descriptor.charAt(0)) : null;
        if (primitive == null || primitive == void.class) {
            throw new ClassNotFoundException(whole);
        }
        return primitive;
    }

    /** Null for arrays and primitive types, and if the class has no such part. */
    private static String text(Class<?> type, int part) {
        return type.isArray() || type.isPrimitive() ? null : Natives.memberText(type, Natives.CLASS, 0, part);
    }

    /** An array is as accessible as its elements. */
    public static int modifiers(Class<?> type, int flags) {
        if (!type.isArray()) {
            return type.isInterface() ? flags | Modifier.ABSTRACT : flags;
        }
        int access = type.getComponentType().getModifiers() & Modifier.constructorModifiers();
        return access | Modifier.ABSTRACT | Modifier.FINAL;
    }

    public static Class<?>[] permittedSubclasses(Class<?> type) {
        String permitted = text(type, Natives.RELATED_CLASSES);
        return permitted == null || permitted.isEmpty() ? null : Descriptors.list(permitted);
    }

    public static Class<?> nestHost(Class<?> type) {
        Class<?> host = type;
        if (type.isHidden() && type.getName().contains(LAMBDA)) {
            host = Natives.namedClass(type.getName().substring(0, type.getName().lastIndexOf(LAMBDA)));
        }
        while (host.getEnclosingClass() != null) {
            host = host.getEnclosingClass();
        }
        return host;
    }

    public static String genericString(Class<?> type) {
        if (type.isPrimitive() || type.isArray()) {
            return type.getTypeName();
        }
        String modifiers = Modifier.toString(type.getModifiers() & Modifier.classModifiers());
        String kind = type.isAnnotation() ? "@interface" : type.isInterface() ? "interface"
                : type.isEnum() ? "enum" : type.isRecord() ? "record" : "class";
        return (modifiers + " " + kind).trim() + " " + type.getName() + Types.declarationOf(type.getTypeParameters());
    }

    public static String resourceName(Class<?> type, String name) {
        if (name.startsWith("/")) {
            return name.substring(1);
        }
        String folder = type.getPackageName().replace('.', '/');
        return folder.isEmpty() ? name : folder + "/" + name;
    }

    public static TypeVariable<?>[] typeParameters(Class<?> type) {
        return SignatureReader.typeParameters(text(type, Natives.SIGNATURE), type);
    }

    public static Type genericSuperclass(Class<?> type) {
        String signature = text(type, Natives.SIGNATURE);
        if (signature == null || type.isInterface()) {
            return type.getSuperclass();
        }
        return new SignatureReader(signature, type).supertypes()[0];
    }

    public static Type[] genericInterfaces(Class<?> type) {
        String signature = text(type, Natives.SIGNATURE);
        if (signature == null) {
            return type.getInterfaces();
        }
        Type[] supertypes = new SignatureReader(signature, type).supertypes();
        return Arrays.copyOfRange(supertypes, supertypes.length - type.getInterfaces().length, supertypes.length);
    }

    /** The method or constructor of the enclosing class that makes objects of a local or anonymous class, or null. */
    public static Executable enclosingExecutable(Class<?> type) {
        int index = type.isLocalClass() || type.isAnonymousClass() ? Natives.enclosingMethod(type) : -1;
        return index < 0 ? null : Members.executable(new Declared(type.getEnclosingClass(), Natives.METHODS, index));
    }

    /** Unlike a {@code Constructor}, this throws whatever the constructor does. */
    public static Object newInstance(Class<?> type) throws InstantiationException, IllegalAccessException {
        try {
            return type.getDeclaredConstructor().newInstance();
        } catch (NoSuchMethodException absent) {
            throw (InstantiationException) new InstantiationException(type.getName()).initCause(absent);
        } catch (InvocationTargetException failed) {
            throw Classes.<RuntimeException>unchecked(failed.getCause());
        }
    }

    public static <T extends Throwable> T unchecked(Throwable exception) throws T {
        throw (T) exception;
    }

    public static Annotation[] annotations(Class<?> type) {
        return new AnnotationReader(text(type, Natives.ANNOTATIONS)).visible(null);
    }
}
