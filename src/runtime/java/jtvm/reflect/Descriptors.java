package jtvm.reflect;

import java.util.ArrayList;
import java.util.List;
import jtvm.vm.Concurrent;

/** The JVM's notation for types (JVMS 4.3), with dots in names. */
@Concurrent
public final class Descriptors {
    private Descriptors() {}

    /** The type after a method's parameters, or the whole of a field's descriptor. */
    public static Class<?> result(String descriptor) {
        return list(descriptor.substring(descriptor.lastIndexOf(')') + 1))[0];
    }

    public static Class<?>[] parameters(String descriptor) {
        return list(descriptor.substring(1, descriptor.lastIndexOf(')')));
    }

    /** The types of descriptors that follow one another. */
    public static Class<?>[] list(String text) {
        List<Class<?>> types = new ArrayList<>();
        for (int at = 0; at < text.length(); at++) {
            int start = at;
            while (text.charAt(at) == '[') {
                at++;
            }
            int dimensions = at - start;
            Class<?> type = Primitives.ofLetter(text.charAt(at));
            if (type == null) {
                int end = text.indexOf(';', at);
                type = Natives.namedClass(text.substring(at + 1, end).replace('/', '.'));
                at = end;
            }
            for (int i = 0; i < dimensions; i++) {
                type = type.arrayType();
            }
            types.add(type);
        }
        return types.toArray(new Class<?>[0]);
    }

    public static String of(Class<?> type) {
        if (type.isPrimitive()) {
            return String.valueOf(Primitives.letter(type));
        }
        return type.isArray() ? type.getName() : "L" + type.getName() + ";";
    }

    /** With the brackets. Null is no type of any parameter. */
    public static String ofParameters(Class<?>[] types) {
        StringBuilder text = new StringBuilder("(");
        for (int i = 0; types != null && i < types.length; i++) {
            text.append(types[i] == null ? "null" : of(types[i]));
        }
        return text.append(')').toString();
    }
}
