package jtvm.reflect;

import java.lang.annotation.Annotation;
import java.lang.annotation.Inherited;
import java.lang.annotation.Repeatable;
import java.lang.reflect.Array;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import jtvm.vm.Concurrent;

/** Searches among annotations. */
@Concurrent
public final class Annotations {
    private Annotations() {}

    public static <T extends Annotation> T find(Annotation[] annotations, Class<T> type) {
        Objects.requireNonNull(type);
        for (Annotation annotation : annotations) {
            if (annotation.annotationType() == type) {
                return type.cast(annotation);
            }
        }
        return null;
    }

    /** Also those in a container of repeated ones. */
    public static <T extends Annotation> T[] findAll(Annotation[] annotations, Class<T> type) {
        Repeatable repeatable = type.getDeclaredAnnotation(Repeatable.class);
        List<Object> found = new ArrayList<>();
        for (Annotation annotation : annotations) {
            if (annotation.annotationType() == type) {
                found.add(annotation);
            } else if (repeatable != null && annotation.annotationType() == repeatable.value()) {
                found.addAll(Arrays.asList(contents(annotation)));
            }
        }
        return found.toArray((T[]) Array.newInstance(type, 0));
    }

    private static Object[] contents(Annotation container) {
        return (Object[]) ((AnnotationHandler) Proxy.getInvocationHandler(container)).element("value");
    }

    /** A class's own, after those that it inherits and does not replace. */
    public static Annotation[] withInherited(Class<?> type) {
        Annotation[] own = type.getDeclaredAnnotations();
        Class<?> superclass = type.getSuperclass();
        if (superclass == null || superclass == Object.class) {
            return own;
        }
        List<Annotation> all = new ArrayList<>();
        for (Annotation above : withInherited(superclass)) {
            Class<? extends Annotation> kind = above.annotationType();
            if (kind.getDeclaredAnnotation(Inherited.class) != null && find(own, kind) == null) {
                all.add(above);
            }
        }
        all.addAll(Arrays.asList(own));
        return all.toArray(new Annotation[0]);
    }
}
