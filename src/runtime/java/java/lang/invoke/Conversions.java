package java.lang.invoke;

import jtvm.reflect.Primitives;
import jtvm.vm.Hidden;

/** The conversions of {@link MethodHandle#asType}, on boxed values. */
@Hidden
final class Conversions {
    private Conversions() {}

    /** Whether a value of the first type may turn out to convert to the second. */
    static boolean mayConvert(Class<?> from, Class<?> to) {
        if (from == void.class || to == void.class) {
            return true;
        }
        if (from.isPrimitive()) {
            return to.isPrimitive() ? Primitives.widens(from, to) : to.isAssignableFrom(Primitives.boxed(from));
        }
        return !to.isPrimitive() || from.isAssignableFrom(Primitives.boxed(to)) || Primitives.widens(Primitives.unboxed(from), to);
    }

    static Object convert(Object value, Class<?> type) {
        if (!type.isPrimitive()) {
            return type.cast(value);
        }
        if (type == void.class) {
            return null;
        }
        Object fitted = Primitives.fit(value, type);
        if (fitted == Primitives.MISFIT) {
            throw new ClassCastException("Cannot cast " + value.getClass().getName() + " to " + Primitives.boxed(type).getName());
        }
        return fitted;
    }

    /** A method without a result gives zero or null where one is wanted. */
    static Object convertResult(Object value, Class<?> from, Class<?> to) {
        return from == void.class ? Primitives.zero(to) : convert(value, to);
    }
}
