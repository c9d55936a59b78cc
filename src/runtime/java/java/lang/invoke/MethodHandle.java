package java.lang.invoke;

import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import jtvm.vm.Concurrent;
import jtvm.vm.Hidden;

/** A function on boxed values, with a type. The VM turns each native call into {@link #invokeAt}. */
@Concurrent
@Hidden
public abstract class MethodHandle {
    /** Takes and gives values of exactly the handle's types. */
    interface Body {
        Object run(Object[] arguments) throws Throwable;
    }

    private final MethodType type;
    final Body body;
    private final boolean collectsVarargs;

    MethodHandle(MethodType type, Body body, boolean collectsVarargs) {
        this.type = type;
        this.body = body;
        this.collectsVarargs = collectsVarargs;
    }

    static MethodHandle of(MethodType type, Body body) {
        return of(type, body, false);
    }

    private static MethodHandle of(MethodType type, Body body, boolean collectsVarargs) {
        return new MethodHandle(type, body, collectsVarargs) {};
    }

    public MethodType type() {
        return type;
    }

    public final native Object invokeExact(Object... arguments) throws Throwable;

    public final native Object invoke(Object... arguments) throws Throwable;

    /** {@code site} has the types that the call states. */
    Object invokeAt(Object[] arguments, MethodType site, boolean isExact) throws Throwable {
        if (isExact && !site.equals(type)) {
            throw new WrongMethodTypeException("expected " + type + " but found " + site);
        }
        return asType(site).body.run(arguments);
    }

    public Object invokeWithArguments(Object... arguments) throws Throwable {
        Object[] own = arguments == null ? new Object[0] : Arrays.copyOf(arguments, arguments.length, Object[].class);
        return invokeAt(own, MethodType.genericMethodType(own.length), false);
    }

    public Object invokeWithArguments(List<?> arguments) throws Throwable {
        return invokeWithArguments(arguments.toArray());
    }

    public MethodHandle asType(MethodType wanted) {
        if (wanted.equals(type)) {
            return this;
        }
        int count = type.parameterCount();
        boolean passesArray = wanted.parameterCount() == count && type.lastParameterType().isAssignableFrom(wanted.lastParameterType());
        if (collectsVarargs && !passesArray && wanted.parameterCount() >= count - 1) {
            return asCollector(type.lastParameterType(), wanted.parameterCount() - count + 1).asType(wanted);
        }
        boolean fits = wanted.parameterCount() == count && Conversions.mayConvert(type.returnType(), wanted.returnType());
        for (int i = 0; fits && i < count; i++) {
            fits = Conversions.mayConvert(wanted.parameterType(i), type.parameterType(i));
        }
        if (!fits) {
            throw new WrongMethodTypeException("cannot convert " + this + " to " + wanted);
        }
        return of(wanted, arguments -> {
            Object[] converted = new Object[count];
            for (int i = 0; i < count; i++) {
                converted[i] = Conversions.convert(arguments[i], type.parameterType(i));
            }
            return Conversions.convertResult(body.run(converted), type.returnType(), wanted.returnType());
        });
    }

    public MethodHandle bindTo(Object first) {
        if (type.parameterCount() == 0 || type.parameterType(0).isPrimitive()) {
            throw new IllegalArgumentException("no leading reference parameter");
        }
        return MethodHandles.insertArguments(this, 0, new Object[] {first});
    }

    public MethodHandle asSpreader(Class<?> arrayType, int length) {
        return asSpreader(type.parameterCount() - length, arrayType, length);
    }

    public MethodHandle asSpreader(int position, Class<?> arrayType, int length) {
        if (!arrayType.isArray() || position < 0 || position + length > type.parameterCount()) {
            throw new IllegalArgumentException("bad spread array length");
        }
        MethodType others = type.dropParameterTypes(position, position + length);
        List<Class<?>> elements = Collections.<Class<?>>nCopies(length, arrayType.getComponentType());
        Body spread = asFixedArity().asType(others.insertParameterTypes(position, elements)).body;
        return of(others.insertParameterTypes(position, arrayType), arguments -> {
            Object array = arguments[position];
            if (array == null ? length != 0 : Array.getLength(array) != length) {
                throw new IllegalArgumentException("array is not of length " + length);
            }
            Object[] values = new Object[length];
            for (int i = 0; i < length; i++) {
                values[i] = Array.get(array, i);
            }
            return spread.run(splice(arguments, position, 1, values));
        });
    }

    public MethodHandle asCollector(Class<?> arrayType, int length) {
        return asCollector(type.parameterCount() - 1, arrayType, length);
    }

    public MethodHandle asCollector(int position, Class<?> arrayType, int length) {
        if (!arrayType.isArray() || position < 0 || !type.parameterType(position).isAssignableFrom(arrayType)) {
            throw new IllegalArgumentException("array type not assignable to argument");
        }
        Class<?> element = arrayType.getComponentType();
        MethodType collecting = type.dropParameterTypes(position, position + 1)
                .insertParameterTypes(position, Collections.<Class<?>>nCopies(length, element));
        return of(collecting, arguments -> {
            Object array = Array.newInstance(element, length);
            for (int i = 0; i < length; i++) {
                Array.set(array, i, arguments[position + i]);
            }
            return body.run(splice(arguments, position, length, new Object[] {array}));
        });
    }

    public MethodHandle asVarargsCollector(Class<?> arrayType) {
        if (!arrayType.isArray() || !type.lastParameterType().isAssignableFrom(arrayType)) {
            throw new IllegalArgumentException("array type not assignable to argument");
        }
        return of(type.changeParameterType(type.parameterCount() - 1, arrayType), body, true);
    }

    public MethodHandle withVarargs(boolean collects) {
        return collects ? asVarargsCollector(type.lastParameterType()) : asFixedArity();
    }

    public boolean isVarargsCollector() {
        return collectsVarargs;
    }

    public MethodHandle asFixedArity() {
        return collectsVarargs ? of(type, body) : this;
    }

    /** A copy in which {@code count} values from {@code position} on are replaced by others. */
    static Object[] splice(Object[] values, int position, int count, Object[] inserted) {
        Object[] spliced = new Object[values.length - count + inserted.length];
        System.arraycopy(values, 0, spliced, 0, position);
        System.arraycopy(inserted, 0, spliced, position, inserted.length);
        System.arraycopy(values, position + count, spliced, position + inserted.length, values.length - position - count);
        return spliced;
    }

    @Override
    public String toString() {
        return "MethodHandle" + type;
    }
}
