package java.lang.reflect;

import java.lang.annotation.Annotation;
import jtvm.reflect.Annotations;

/** A parameter, as for a class that was compiled without {@code -parameters}. */
public final class Parameter implements AnnotatedElement {
    private final Executable executable;
    private final int index;

    Parameter(Executable executable, int index) {
        this.executable = executable;
        this.index = index;
    }

    public Executable getDeclaringExecutable() {
        return executable;
    }

    public boolean isNamePresent() {
        return false;
    }

    public String getName() {
        return "arg" + index;
    }

    public int getModifiers() {
        return 0;
    }

    public boolean isImplicit() {
        return false;
    }

    public boolean isSynthetic() {
        return false;
    }

    public boolean isVarArgs() {
        return executable.isVarArgs() && index == executable.getParameterCount() - 1;
    }

    public Class<?> getType() {
        return executable.getParameterTypes()[index];
    }

    /** A signature leaves out the parameters that a compiler adds. */
    public Type getParameterizedType() {
        Type[] generic = executable.getGenericParameterTypes();
        return generic.length == executable.getParameterCount() ? generic[index] : getType();
    }

    @Override
    public <T extends Annotation> T getAnnotation(Class<T> type) {
        return Annotations.find(getDeclaredAnnotations(), type);
    }

    @Override
    public Annotation[] getAnnotations() {
        return getDeclaredAnnotations();
    }

    @Override
    public Annotation[] getDeclaredAnnotations() {
        return executable.getParameterAnnotations()[index];
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Parameter parameter && executable.equals(parameter.executable) && index == parameter.index;
    }

    @Override
    public int hashCode() {
        return executable.hashCode() ^ index;
    }

    @Override
    public String toString() {
        String type = getParameterizedType().getTypeName();
        return (isVarArgs() ? type.substring(0, type.length() - "[]".length()) + "..." : type) + " " + getName();
    }
}
