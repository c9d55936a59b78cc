package java.lang.invoke;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import jtvm.reflect.Descriptors;
import jtvm.reflect.Primitives;
import jtvm.vm.Concurrent;

/** The types of a method's parameters and of its result. */
@Concurrent
public final class MethodType implements Serializable {
    private final Class<?> result;
    private final Class<?>[] parameters;

    private MethodType(Class<?> result, Class<?>[] parameters) {
        this.result = Objects.requireNonNull(result);
        this.parameters = parameters;
        for (Class<?> parameter : parameters) {
            if (Objects.requireNonNull(parameter) == void.class) {
                throw new IllegalArgumentException("parameter type cannot be void");
            }
        }
    }

    public static MethodType methodType(Class<?> result) {
        return new MethodType(result, new Class<?>[0]);
    }

    public static MethodType methodType(Class<?> result, Class<?> parameter) {
        return new MethodType(result, new Class<?>[] {parameter});
    }

    public static MethodType methodType(Class<?> result, Class<?>[] parameters) {
        return new MethodType(result, parameters.clone());
    }

    public static MethodType methodType(Class<?> result, List<Class<?>> parameters) {
        return new MethodType(result, parameters.toArray(new Class<?>[0]));
    }

    public static MethodType methodType(Class<?> result, Class<?> first, Class<?>... others) {
        return methodType(result, first).appendParameterTypes(others);
    }

    public static MethodType methodType(Class<?> result, MethodType parameters) {
        return parameters.changeReturnType(result);
    }

    public static MethodType genericMethodType(int count) {
        return methodType(Object.class, Collections.<Class<?>>nCopies(count, Object.class));
    }

    public static MethodType fromMethodDescriptorString(String descriptor, ClassLoader loader) {
        return new MethodType(Descriptors.result(descriptor), Descriptors.parameters(descriptor));
    }

    public Class<?> returnType() {
        return result;
    }

    public int parameterCount() {
        return parameters.length;
    }

    public Class<?> parameterType(int index) {
        return parameters[index];
    }

    public Class<?> lastParameterType() {
        return parameters.length == 0 ? void.class : parameters[parameters.length - 1];
    }

    public List<Class<?>> parameterList() {
        return List.of(parameters);
    }

    public Class<?>[] parameterArray() {
        return parameters.clone();
    }

    public MethodType changeReturnType(Class<?> type) {
        return new MethodType(type, parameters);
    }

    public MethodType changeParameterType(int index, Class<?> type) {
        return dropParameterTypes(index, index + 1).insertParameterTypes(index, type);
    }

    public MethodType insertParameterTypes(int index, Class<?>... types) {
        return insertParameterTypes(index, Arrays.asList(types));
    }

    public MethodType insertParameterTypes(int index, List<Class<?>> types) {
        List<Class<?>> all = new ArrayList<>(parameterList());
        all.addAll(index, types);
        return methodType(result, all);
    }

    public MethodType appendParameterTypes(Class<?>... types) {
        return insertParameterTypes(parameters.length, types);
    }

    public MethodType appendParameterTypes(List<Class<?>> types) {
        return insertParameterTypes(parameters.length, types);
    }

    public MethodType dropParameterTypes(int start, int end) {
        Objects.checkFromToIndex(start, end, parameters.length);
        List<Class<?>> all = new ArrayList<>(parameterList());
        all.subList(start, end).clear();
        return methodType(result, all);
    }

    public boolean hasPrimitives() {
        return !equals(wrap());
    }

    public MethodType erase() {
        return map(type -> type.isPrimitive() ? type : Object.class);
    }

    public MethodType generic() {
        return genericMethodType(parameters.length);
    }

    public MethodType wrap() {
        return map(Primitives::boxed);
    }

    public MethodType unwrap() {
        return map(Primitives::unboxed);
    }

    private MethodType map(UnaryOperator<Class<?>> change) {
        List<Class<?>> all = new ArrayList<>(parameterList());
        all.replaceAll(change);
        return methodType(change.apply(result), all);
    }

    public String toMethodDescriptorString() {
        return (Descriptors.ofParameters(parameters) + Descriptors.of(result)).replace('.', '/');
    }

    public String descriptorString() {
        return toMethodDescriptorString();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof MethodType type && result == type.result && Arrays.equals(parameters, type.parameters);
    }

    @Override
    public int hashCode() {
        return toMethodDescriptorString().hashCode();
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(",", "(", ")" + result.getSimpleName());
        for (Class<?> parameter : parameters) {
            text.add(parameter.getSimpleName());
        }
        return text.toString();
    }
}
