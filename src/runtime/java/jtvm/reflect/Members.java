package jtvm.reflect;

import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import jtvm.lang.Vm;
import jtvm.vm.Concurrent;

/** Lists and finds the members of a class. */
@Concurrent
public final class Members {
    /** Reaches the parts of {@code java.lang.reflect} that are private to it, since its API is the JDK's. */
    public interface Factory {
        Field field(Declared declared);

        Method method(Declared declared);

        Constructor<?> constructor(Declared declared);

        RecordComponent component(Declared declared);

        Declared declared(AccessibleObject member);
    }

    private static final Factory FACTORY =
            (Factory) Natives.allocate(Natives.namedClass("java.lang.reflect.MemberFactory"));

    private Members() {}

    public static Declared declared(AccessibleObject member) {
        return FACTORY.declared(member);
    }

    public static Field field(Declared declared) {
        return FACTORY.field(declared);
    }

    public static Executable executable(Declared declared) {
        return declared.name().equals(Declared.CONSTRUCTOR) ? FACTORY.constructor(declared) : FACTORY.method(declared);
    }

    private static List<Declared> table(Class<?> type, int table) {
        List<Declared> all = new ArrayList<>();
        int count = Natives.memberCount(type, table);
        for (int index = 0; index < count; index++) {
            all.add(new Declared(type, table, index));
        }
        return all;
    }

    /** The class, then its interfaces, and then its superclass, each with all above it. */
    public static List<Class<?>> supertypes(Class<?> type) {
        List<Class<?>> found = new ArrayList<>();
        for (Class<?> current = type; current != null; current = current.getSuperclass()) {
            addWithInterfaces(current, found);
        }
        return found;
    }

    private static void addWithInterfaces(Class<?> type, List<Class<?>> found) {
        if (found.contains(type)) {
            return;
        }
        found.add(type);
        for (Class<?> above : type.getInterfaces()) {
            addWithInterfaces(above, found);
        }
    }

    public static Field[] declaredFields(Class<?> type) {
        List<Field> fields = new ArrayList<>();
        for (Declared declared : table(type, Natives.FIELDS)) {
            fields.add(FACTORY.field(declared));
        }
        return fields.toArray(new Field[0]);
    }

    public static Field[] publicFields(Class<?> type) {
        List<Field> fields = new ArrayList<>();
        for (Class<?> above : supertypes(type)) {
            fields.addAll(Arrays.asList(declaredFields(above)));
        }
        fields.removeIf(field -> !Modifier.isPublic(field.getModifiers()));
        return fields.toArray(new Field[0]);
    }

    public static Field named(Field[] fields, String name) throws NoSuchFieldException {
        for (Field field : fields) {
            if (name.equals(field.getName())) {
                return field;
            }
        }
        throw new NoSuchFieldException(Objects.requireNonNull(name));
    }

    public static RecordComponent[] components(Class<?> type) {
        List<RecordComponent> components = new ArrayList<>();
        for (Declared declared : table(type, Natives.COMPONENTS)) {
            components.add(FACTORY.component(declared));
        }
        return components.toArray(new RecordComponent[0]);
    }

    public static Constructor<?>[] constructors(Class<?> type, boolean onlyPublic) {
        List<Constructor<?>> constructors = new ArrayList<>();
        for (Declared declared : table(type, Natives.METHODS)) {
            if (declared.name().equals(Declared.CONSTRUCTOR) && (!onlyPublic || declared.has(Modifier.PUBLIC))) {
                constructors.add(FACTORY.constructor(declared));
            }
        }
        return constructors.toArray(new Constructor<?>[0]);
    }

    public static Constructor<?> constructor(Class<?> type, Class<?>[] parameters, boolean onlyPublic)
            throws NoSuchMethodException {
        for (Constructor<?> constructor : constructors(type, onlyPublic)) {
            if (declared(constructor).takes(parameters)) {
                return constructor;
            }
        }
        throw noSuchMethod(type, Declared.CONSTRUCTOR, parameters);
    }

    /** Those of one name, or all if that is null. */
    public static Method[] declaredMethods(Class<?> type, String name) {
        List<Method> methods = new ArrayList<>();
        int count = Natives.memberCount(type, Natives.METHODS);
        for (int index = 0; index < count; index++) {
            String own = Natives.memberText(type, Natives.METHODS, index, Natives.NAME);
            if (!own.startsWith("<") && (name == null || name.equals(own))) {
                methods.add(FACTORY.method(new Declared(type, Natives.METHODS, index)));
            }
        }
        return methods.toArray(new Method[0]);
    }

    /** Declared or inherited. Of those with one descriptor, only the most specific counts. */
    public static Method[] publicMethods(Class<?> type, String name) {
        Map<String, Method> byDescriptor = new LinkedHashMap<>();
        for (Class<?> above : supertypes(type)) {
            for (Method method : declaredMethods(above, name)) {
                Declared declared = declared(method);
                boolean isInherited = above == type || !above.isInterface() || !declared.has(Modifier.STATIC);
                if (declared.has(Modifier.PUBLIC) && isInherited) {
                    byDescriptor.merge(method.getName() + declared.text(Natives.DESCRIPTOR), method, Members::moreSpecific);
                }
            }
        }
        return byDescriptor.values().toArray(new Method[0]);
    }

    private static Method moreSpecific(Method first, Method later) {
        Class<?> ofFirst = first.getDeclaringClass();
        Class<?> ofLater = later.getDeclaringClass();
        if (ofFirst.isInterface() != ofLater.isInterface()) {
            return ofFirst.isInterface() ? later : first;
        }
        return ofFirst.isAssignableFrom(ofLater) ? later : first;
    }

    /** Among a method and its bridges, the one with the narrowest result. */
    public static Method method(Class<?> type, String name, Class<?>[] parameters, boolean inherits)
            throws NoSuchMethodException {
        Objects.requireNonNull(name);
        Method best = null;
        for (Method method : inherits ? publicMethods(type, name) : declaredMethods(type, name)) {
            if (declared(method).takes(parameters) && (best == null || hasNarrowerResult(method, best))) {
                best = method;
            }
        }
        if (best == null) {
            throw noSuchMethod(type, name, parameters);
        }
        return best;
    }

    private static boolean hasNarrowerResult(Method method, Method other) {
        Class<?> result = method.getReturnType();
        return result != other.getReturnType() && other.getReturnType().isAssignableFrom(result);
    }

    private static NoSuchMethodException noSuchMethod(Class<?> type, String name, Class<?>[] parameters) {
        // Mocking libraries look for a way to load the classes that they generate, and fail in words of their own.
        if (name.equals("defineClass") && Natives.isLibraryClass(type)) {
            Vm.lacks("a way to define classes at run time");
        }
        StringJoiner text = new StringJoiner(",", type.getName() + "." + name + "(", ")");
        for (int i = 0; parameters != null && i < parameters.length; i++) {
            text.add(parameters[i] == null ? "null" : parameters[i].getName());
        }
        return new NoSuchMethodException(text.toString());
    }

    public static Class<?>[] declaredClasses(Class<?> type) {
        List<Class<?>> classes = new ArrayList<>();
        String names = Natives.memberClasses(type);
        for (int start = 0; start < names.length(); start = names.indexOf(';', start) + 1) {
            classes.add(Natives.namedClass(names.substring(start, names.indexOf(';', start))));
        }
        return classes.toArray(new Class<?>[0]);
    }

    public static Class<?>[] publicClasses(Class<?> type) {
        List<Class<?>> classes = new ArrayList<>();
        for (Class<?> current = type; current != null; current = current.getSuperclass()) {
            classes.addAll(Arrays.asList(declaredClasses(current)));
        }
        classes.removeIf(member -> !Modifier.isPublic(member.getModifiers()));
        return classes.toArray(new Class<?>[0]);
    }
}
