package jtvm.reflect;

import java.lang.annotation.Annotation;
import java.lang.annotation.ElementType;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import jtvm.vm.Concurrent;

/**
 * Reads annotations from the text that {@link Natives} describes. The VM keeps all that were written, so this leaves
 * out those that the JDK's reflection would not show.
 */
@Concurrent
public final class AnnotationReader {
    private static final String DEFAULT = "jtvm.lang.Default";
    private static final String META = "java.lang.annotation.";

    /** An annotation whose values are numbers, strings, lists and further ones of these. */
    private static final class Written {
        final String type;
        final Map<String, Object> values = new LinkedHashMap<>();

        Written(String type) {
            this.type = type;
        }
    }

    private final String text;
    private int at;

    /** Null stands for no annotations. */
    public AnnotationReader(String text) {
        this.text = text == null ? "0;" : text;
    }

    /** The next list. An annotation of a type is listed with those of its declaration, so a {@code kind} filters. */
    public Annotation[] visible(ElementType kind) {
        Map<String, List<Written>> byType = new LinkedHashMap<>();
        for (Written written : list()) {
            byType.computeIfAbsent(written.type, type -> new ArrayList<>()).add(written);
        }
        List<Annotation> visible = new ArrayList<>();
        for (List<Written> ofOneType : byType.values()) {
            Written written = ofOneType.get(0);
            Class<?> type = Natives.findClass(written.type);
            if (type != null && "RUNTIME".equals(meta(type, "Retention")) && applies(type, kind)) {
                visible.add(ofOneType.size() == 1 ? annotation(written, type) : container(ofOneType, type));
            }
        }
        return visible.toArray(new Annotation[0]);
    }

    /** Of the element whose annotations these are; null if it has none. */
    public Object defaultValue(Class<?> type) {
        Object value = valueOf(DEFAULT);
        return value == null ? null : typed(value, type);
    }

    private Object valueOf(String annotation) {
        for (Written written : list()) {
            if (written.type.equals(annotation)) {
                return written.values.get("value");
            }
        }
        return null;
    }

    private static Object meta(Class<?> type, String name) {
        return new AnnotationReader(Natives.memberText(type, Natives.CLASS, 0, Natives.ANNOTATIONS)).valueOf(META + name);
    }

    private static boolean applies(Class<?> type, ElementType kind) {
        return kind == null || !(meta(type, "Target") instanceof List<?> targets) || targets.contains(kind.name());
    }

    /** Repeated annotations stand in one of the type that {@code @Repeatable} names (JLS 9.7.5). */
    private static Annotation container(List<Written> repeated, Class<?> type) {
        Class<?> containerType = Descriptors.result((String) meta(type, "Repeatable"));
        Written container = new Written(containerType.getName());
        container.values.put("value", repeated);
        return annotation(container, containerType);
    }

    private static Annotation annotation(Written written, Class<?> type) {
        Map<String, Object> values = new LinkedHashMap<>();
        for (Method element : type.getDeclaredMethods()) {
            Object value = written.values.get(element.getName());
            value = value == null ? element.getDefaultValue() : typed(value, element.getReturnType());
            if (value != null) {
                values.put(element.getName(), value);
            }
        }
        AnnotationHandler handler = new AnnotationHandler(type.asSubclass(Annotation.class), values);
        return (Annotation) Proxy.newProxyInstance(null, new Class<?>[] {type}, handler);
    }

    private static Object typed(Object value, Class<?> type) {
        if (type.isArray()) {
            List<?> items = value instanceof List<?> list ? list : List.of(value);
            Object array = Array.newInstance(type.getComponentType(), items.size());
            for (int i = 0; i < items.size(); i++) {
                Array.set(array, i, typed(items.get(i), type.getComponentType()));
            }
            return array;
        }
        if (value instanceof Written written) {
            return annotation(written, type);
        }
        if (value instanceof Long bits) {
            return Primitives.fromBits(bits, type);
        }
        if (type == Class.class) {
            return Descriptors.result((String) value);
        }
        return type.isEnum() ? Enum.valueOf(type.asSubclass(Enum.class), (String) value) : value;
    }

    private List<Written> list() {
        List<Written> all = new ArrayList<>();
        for (long count = number(); count > 0; count--) {
            all.add(written());
        }
        return all;
    }

    private Written written() {
        Written written = new Written(string());
        for (long count = number(); count > 0; count--) {
            written.values.put(string(), value());
        }
        return written;
    }

    private Object value() {
        char tag = text.charAt(at++);
        if (tag != '[') {
            return tag == 'n' ? (Object) number() : tag == 's' ? string() : written();
        }
        List<Object> items = new ArrayList<>();
        for (long count = number(); count > 0; count--) {
            items.add(value());
        }
        return items;
    }

    private long number() {
        int start = at;
        at = text.indexOf(';', start) + 1;
        return Long.parseLong(text.substring(start, at - 1));
    }

    private String string() {
        int length = (int) number();
        at += length;
        return text.substring(at - length, at);
    }
}
