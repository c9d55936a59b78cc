package jtvm.test;

import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import jtvm.reflect.Natives;
import jtvm.reflect.Primitives;
import jtvm.vm.Hidden;

/** JUnit Jupiter's implicit conversions of an argument to the type of its parameter. */
@Hidden
final class Conversions {
    private Conversions() {}

    static Object convert(Object value, Class<?> type) throws Throwable {
        Object fitted = Primitives.fit(value, type);
        if (fitted != Primitives.MISFIT) {
            return fitted;
        }
        if (value instanceof String text) {
            return parse(text, Primitives.boxed(type));
        }
        throw new IllegalArgumentException("the argument " + value + " does not fit a parameter of " + type);
    }

    /** What {@code EmptySource} gives. */
    static Object empty(Class<?> type) {
        if (type.isArray()) {
            return Array.newInstance(type.getComponentType(), 0);
        }
        return switch (type.getName()) {
            case "java.lang.String" -> "";
            case "java.util.List", "java.util.Collection" -> Collections.emptyList();
            case "java.util.Set" -> Collections.emptySet();
            case "java.util.Map" -> Collections.emptyMap();
            default -> throw Verdicts.skip("@EmptySource is not supported for " + type.getName());
        };
    }

    static Object enumConstant(Class<?> type, String name) {
        return Enum.valueOf(type.asSubclass(Enum.class), name);
    }

    private static Object parse(String text, Class<?> type) throws Throwable {
        if (type.isEnum()) {
            return enumConstant(type, text);
        }
        String digits = text.replace("_", "");
        return switch (type.getName()) {
            case "java.lang.Boolean" -> Boolean.valueOf(text);
            case "java.lang.Character" -> character(text);
            case "java.lang.Byte" -> Byte.valueOf(Integer.decode(digits).toString());
            case "java.lang.Short" -> Short.valueOf(Integer.decode(digits).toString());
            case "java.lang.Integer" -> Integer.decode(digits);
            case "java.lang.Long" -> Long.decode(digits);
            case "java.lang.Float" -> Float.valueOf(digits);
            case "java.lang.Double" -> Double.valueOf(digits);
            case "java.lang.Class" -> namedClass(text);
            case "java.nio.file.Path" -> Path.of(text);
            case "java.util.Locale" -> new Locale(text);
            default -> Foreign.run(factory(type), null, text);
        };
    }

    private static Object character(String text) {
        if (text.length() != 1) {
            throw new IllegalArgumentException("\"" + text + "\" is not one character");
        }
        return text.charAt(0);
    }

    private static Class<?> namedClass(String name) throws ClassNotFoundException {
        if (name.endsWith("[]")) {
            return Array.newInstance(namedClass(name.substring(0, name.length() - 2)), 0).getClass();
        }
        for (char letter : "BSIJFDCZ".toCharArray()) {
            if (Primitives.ofLetter(letter).getName().equals(name)) {
                return Primitives.ofLetter(letter);
            }
        }
        return Class.forName(name);
    }

    /** The type's only static method that makes one of it from a string, or else its constructor that does. */
    private static Executable factory(Class<?> type) {
        List<Method> methods = new ArrayList<>();
        for (Method method : type.getDeclaredMethods()) {
            if (Modifier.isStatic(method.getModifiers()) && takesText(method) && method.getReturnType() == type) {
                methods.add(method);
            }
        }
        if (methods.size() == 1) {
            return methods.get(0);
        }
        for (Constructor<?> constructor : type.getDeclaredConstructors()) {
            if (takesText(constructor)) {
                return constructor;
            }
        }
        if (Natives.isLibraryClass(type)) {
            throw Verdicts.skip("converting a string to " + type.getName() + " is not supported");
        }
        throw new IllegalArgumentException("no factory method or constructor makes a " + type.getName() + " of a string");
    }

    private static boolean takesText(Executable executable) {
        int modifiers = executable.getModifiers();
        boolean isOfLibrary = Natives.isLibraryClass(executable.getDeclaringClass());
        if (executable.getParameterCount() != 1 || (isOfLibrary ? !Modifier.isPublic(modifiers) : Modifier.isPrivate(modifiers))) {
            return false;
        }
        Class<?> parameter = executable.getParameterTypes()[0];
        return parameter == String.class || parameter == CharSequence.class;
    }
}
