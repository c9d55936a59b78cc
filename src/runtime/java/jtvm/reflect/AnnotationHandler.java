package jtvm.reflect;

import java.lang.annotation.Annotation;
import java.lang.annotation.IncompleteAnnotationException;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import jtvm.lang.Vm;
import jtvm.vm.Concurrent;

/** What stands behind the proxy of an annotation. */
@Concurrent
final class AnnotationHandler implements InvocationHandler {
    private final Class<? extends Annotation> type;
    private final Map<String, Object> values;

    AnnotationHandler(Class<? extends Annotation> type, Map<String, Object> values) {
        this.type = type;
        this.values = values;
    }

    @Override
    public Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
        if (arguments != null) {
            return isEqualTo(arguments[0]);
        }
        return switch (method.getName()) {
            case "annotationType" -> type;
            case "hashCode" -> hash();
            case "toString" -> describe();
            default -> element(method.getName());
        };
    }

    Object element(String name) {
        Object value = values.get(name);
        if (value == null) {
            throw new IncompleteAnnotationException(type, name);
        }
        return value.getClass().isArray() ? Vm.shallowCopy(value) : value;
    }

    /** The other may be of any class that implements the annotation. */
    private boolean isEqualTo(Object other) throws Throwable {
        if (!type.isInstance(other)) {
            return false;
        }
        for (Map.Entry<String, Object> entry : values.entrySet()) {
            Invoker element = Members.declared(type.getDeclaredMethod(entry.getKey())).invoker(true);
            if (!Objects.deepEquals(entry.getValue(), element.call(other, null))) {
                return false;
            }
        }
        return true;
    }

    /** As {@link Annotation#hashCode} specifies it. */
    private int hash() {
        int sum = 0;
        for (Map.Entry<String, Object> entry : values.entrySet()) {
            // The hash of an array around a value is 31 more than the value's own, even if that is an array.
            int ofValue = Arrays.deepHashCode(new Object[] {entry.getValue()}) - 31;
            sum += 127 * entry.getKey().hashCode() ^ ofValue;
        }
        return sum;
    }

    private String describe() {
        StringJoiner text = new StringJoiner(", ", "@" + type.getName() + "(", ")");
        boolean isSingle = values.size() == 1 && values.containsKey("value");
        values.forEach((name, value) -> text.add((isSingle ? "" : name + "=") + literal(value)));
        return text.toString();
    }

    private static String literal(Object value) {
        if (value.getClass().isArray()) {
            StringJoiner items = new StringJoiner(", ", "{", "}");
            for (int i = 0; i < Array.getLength(value); i++) {
                items.add(literal(Array.get(value, i)));
            }
            return items.toString();
        } else if (value instanceof String text) {
            return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n").replace("\t", "\\t") + '"';
        } else if (value instanceof Character) {
            return "'" + value + "'";
        } else if (value instanceof Class<?> literal) {
            return literal.getTypeName() + ".class";
        } else if (value instanceof Byte bits) {
            return String.format("(byte)0x%02x", bits);
        } else if (value instanceof Enum<?> constant) {
            return constant.name();
        }
        return value + (value instanceof Long ? "L" : value instanceof Float ? "f" : "");
    }
}
