package java.lang.invoke;

import static java.lang.invoke.MethodHandle.splice;
import static java.lang.invoke.MethodType.methodType;

import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import jtvm.lang.Memory;
import jtvm.lang.Support;
import jtvm.reflect.Callers;
import jtvm.reflect.Declared;
import jtvm.reflect.Invoker;
import jtvm.reflect.Members;
import jtvm.reflect.Primitives;
import jtvm.vm.Concurrent;
import jtvm.vm.Hidden;

/** Finds handles, and combines them. */
@Concurrent
@Hidden
public class MethodHandles {
    private static final Object[] NOTHING = {};

    private MethodHandles() {}

    public static Lookup lookup() {
        return new Lookup(Callers.firstOutsideLibrary(), true);
    }

    public static Lookup publicLookup() {
        return new Lookup(Object.class, false);
    }

    public static Lookup privateLookupIn(Class<?> type, Lookup caller) throws IllegalAccessException {
        if (type.isPrimitive() || type.isArray()) {
            throw new IllegalArgumentException(type + " is no class");
        }
        if (!caller.isPrivate || !type.getModule().isOpen(type.getPackageName())) {
            throw new IllegalAccessException(type.getModule() + " does not open " + type.getPackageName() + " to unnamed module");
        }
        return new Lookup(type, true);
    }

    /** Finds members with the access rights of one class. */
    @Hidden
    public static final class Lookup {
        private static final int VARARGS = 0x80;

        private final Class<?> caller;
        private final boolean isPrivate;

        Lookup(Class<?> caller, boolean isPrivate) {
            this.caller = caller;
            this.isPrivate = isPrivate;
        }

        public Class<?> lookupClass() {
            return caller;
        }

        public Lookup in(Class<?> other) {
            return new Lookup(other, isPrivate && other.isNestmateOf(caller));
        }

        public Class<?> findClass(String name) throws ClassNotFoundException, IllegalAccessException {
            return Class.forName(name, false, ClassLoader.getSystemClassLoader());
        }

        public Class<?> ensureInitialized(Class<?> type) throws IllegalAccessException {
            Support.initialize(type);
            return type;
        }

        public MethodHandle findStatic(Class<?> owner, String name, MethodType type)
                throws NoSuchMethodException, IllegalAccessException {
            return calling(method(owner, name, type, true), owner, true);
        }

        public MethodHandle findVirtual(Class<?> owner, String name, MethodType type)
                throws NoSuchMethodException, IllegalAccessException {
            return calling(method(owner, name, type, false), owner, true);
        }

        public MethodHandle findSpecial(Class<?> owner, String name, MethodType type, Class<?> specialCaller)
                throws NoSuchMethodException, IllegalAccessException {
            return calling(method(owner, name, type, false), checkedSpecial(specialCaller), false);
        }

        public MethodHandle bind(Object receiver, String name, MethodType type)
                throws NoSuchMethodException, IllegalAccessException {
            MethodHandle method = findVirtual(receiver.getClass(), name, type);
            return method.bindTo(receiver).withVarargs(method.isVarargsCollector());
        }

        public MethodHandle findConstructor(Class<?> owner, MethodType type)
                throws NoSuchMethodException, IllegalAccessException {
            if (type.returnType() != void.class) {
                throw new NoSuchMethodException("no such constructor: " + owner.getName() + ".<init>" + type);
            }
            return unreflectConstructor(owner.getDeclaredConstructor(type.parameterArray()));
        }

        public MethodHandle findGetter(Class<?> owner, String name, Class<?> type)
                throws NoSuchFieldException, IllegalAccessException {
            return getter(field(owner, name, type, false), owner);
        }

        public MethodHandle findSetter(Class<?> owner, String name, Class<?> type)
                throws NoSuchFieldException, IllegalAccessException {
            return setter(field(owner, name, type, false), owner, false);
        }

        public MethodHandle findStaticGetter(Class<?> owner, String name, Class<?> type)
                throws NoSuchFieldException, IllegalAccessException {
            return getter(field(owner, name, type, true), owner);
        }

        public MethodHandle findStaticSetter(Class<?> owner, String name, Class<?> type)
                throws NoSuchFieldException, IllegalAccessException {
            return setter(field(owner, name, type, true), owner, false);
        }

        public VarHandle findVarHandle(Class<?> owner, String name, Class<?> type)
                throws NoSuchFieldException, IllegalAccessException {
            return VarHandles.ofField(field(owner, name, type, false), owner);
        }

        public VarHandle findStaticVarHandle(Class<?> owner, String name, Class<?> type)
                throws NoSuchFieldException, IllegalAccessException {
            return VarHandles.ofField(field(owner, name, type, true), owner);
        }

        public MethodHandle unreflect(Method method) throws IllegalAccessException {
            return calling(accessible(Members.declared(method), method.isAccessible()), method.getDeclaringClass(), true);
        }

        public MethodHandle unreflectSpecial(Method method, Class<?> specialCaller) throws IllegalAccessException {
            return calling(accessible(Members.declared(method), method.isAccessible()), checkedSpecial(specialCaller), false);
        }

        public MethodHandle unreflectConstructor(Constructor<?> constructor) throws IllegalAccessException {
            Declared declared = accessible(Members.declared(constructor), constructor.isAccessible());
            Invoker invoker = declared.invoker(true);
            MethodType type = methodType(declared.owner, declared.parameters());
            return MethodHandle.of(type, arguments -> invoker.call(null, arguments)).withVarargs(declared.has(VARARGS));
        }

        public MethodHandle unreflectGetter(Field field) throws IllegalAccessException {
            return getter(accessible(Members.declared(field), field.isAccessible()), field.getDeclaringClass());
        }

        public MethodHandle unreflectSetter(Field field) throws IllegalAccessException {
            boolean isOpen = field.isAccessible();
            return setter(accessible(Members.declared(field), isOpen), field.getDeclaringClass(), isOpen);
        }

        public VarHandle unreflectVarHandle(Field field) throws IllegalAccessException {
            return VarHandles.ofField(accessible(Members.declared(field), false), field.getDeclaringClass());
        }

        private Declared method(Class<?> owner, String name, MethodType type, boolean isStatic)
                throws NoSuchMethodException, IllegalAccessException {
            Objects.requireNonNull(name);
            List<Class<?>> searched = Members.supertypes(owner);
            searched.sort((first, second) -> Boolean.compare(first.isInterface(), second.isInterface()));
            searched.add(Object.class);
            for (Class<?> above : searched) {
                for (Method method : Members.declaredMethods(above, name)) {
                    Declared declared = Members.declared(method);
                    if (declared.takes(type.parameterArray()) && declared.type() == type.returnType()) {
                        return accessible(ofKind(declared, isStatic), false);
                    }
                }
            }
            String kind = isStatic ? "/invokeStatic" : "/invokeVirtual";
            throw new NoSuchMethodException("no such method: " + owner.getName() + "." + name + type + kind);
        }

        private Declared field(Class<?> owner, String name, Class<?> type, boolean isStatic)
                throws NoSuchFieldException, IllegalAccessException {
            for (Class<?> above : Members.supertypes(owner)) {
                for (Field field : above.getDeclaredFields()) {
                    if (name.equals(field.getName()) && field.getType() == type) {
                        return accessible(ofKind(Members.declared(field), isStatic), false);
                    }
                }
            }
            String kind = isStatic ? "/getStatic" : "/getField";
            throw new NoSuchFieldException("no such field: " + owner.getName() + "." + name + "/" + type.getName() + kind);
        }

        private static Declared ofKind(Declared member, boolean isStatic) throws IllegalAccessException {
            if (member.has(Modifier.STATIC) != isStatic) {
                throw new IllegalAccessException(member.owner.getName() + "." + member.name() + " is " + (isStatic ? "not static" : "static"));
            }
            return member;
        }

        private Declared accessible(Declared member, boolean isOpen) throws IllegalAccessException {
            if (!isOpen && !member.isPublicInPublicClass() && !(isPrivate && member.isAccessibleFrom(caller))) {
                throw new IllegalAccessException(
                        "member is not accessible: " + member.owner.getName() + "." + member.name() + ", from " + caller);
            }
            return member;
        }

        private Class<?> checkedSpecial(Class<?> specialCaller) throws IllegalAccessException {
            if (!isPrivate || !specialCaller.isAssignableFrom(caller)) {
                throw new IllegalAccessException("no private access for invokespecial: " + specialCaller + ", from " + caller);
            }
            return specialCaller;
        }

        private static MethodHandle calling(Declared method, Class<?> receiver, boolean dispatches) {
            Invoker invoker = method.invoker(dispatches);
            MethodType type = methodType(method.type(), method.parameters());
            MethodHandle handle = method.has(Modifier.STATIC)
                    ? MethodHandle.of(type, arguments -> invoker.call(null, arguments))
                    : MethodHandle.of(type.insertParameterTypes(0, receiver),
                            arguments -> invoker.call(arguments[0], splice(arguments, 0, 1, NOTHING)));
            return handle.withVarargs(method.has(VARARGS));
        }

        private static MethodHandle getter(Declared field, Class<?> holder) {
            VarHandle variable = VarHandles.ofField(field, holder);
            return MethodHandle.of(variable.accessModeType(VarHandle.AccessMode.GET),
                    arguments -> Memory.get(variable.base(arguments), field.offset(), field.type(), Memory.AS_DECLARED));
        }

        private static MethodHandle setter(Declared field, Class<?> holder, boolean isOpen) throws IllegalAccessException {
            if (field.has(Modifier.FINAL) && (!isOpen || field.has(Modifier.STATIC) || field.owner.isRecord())) {
                throw new IllegalAccessException("final field has no write access: " + field.owner.getName() + "." + field.name());
            }
            VarHandle variable = VarHandles.ofField(field, holder);
            return MethodHandle.of(variable.accessModeType(VarHandle.AccessMode.SET), arguments -> {
                Object value = arguments[arguments.length - 1];
                Memory.set(variable.base(arguments), field.offset(), field.type(), value, Memory.AS_DECLARED);
                return null;
            });
        }

        @Override
        public String toString() {
            return caller.getName() + (isPrivate ? "" : "/publicLookup");
        }
    }

    public static VarHandle arrayElementVarHandle(Class<?> arrayType) {
        return VarHandles.ofElements(arrayType);
    }

    public static MethodHandle arrayElementGetter(Class<?> arrayType) {
        return arrayElementVarHandle(arrayType).toMethodHandle(VarHandle.AccessMode.GET);
    }

    public static MethodHandle arrayElementSetter(Class<?> arrayType) {
        return arrayElementVarHandle(arrayType).toMethodHandle(VarHandle.AccessMode.SET);
    }

    public static MethodHandle arrayLength(Class<?> arrayType) {
        return MethodHandle.of(methodType(int.class, arrayType), arguments -> Array.getLength(arguments[0]));
    }

    public static MethodHandle arrayConstructor(Class<?> arrayType) {
        Class<?> element = arrayType.getComponentType();
        return MethodHandle.of(methodType(arrayType, int.class), arguments -> Array.newInstance(element, (int) (Integer) arguments[0]));
    }

    public static MethodHandle constant(Class<?> type, Object value) {
        Object converted = Conversions.convert(value, type);
        return MethodHandle.of(methodType(type), arguments -> converted);
    }

    public static MethodHandle identity(Class<?> type) {
        return MethodHandle.of(methodType(type, type), arguments -> arguments[0]);
    }

    public static MethodHandle zero(Class<?> type) {
        return empty(methodType(type));
    }

    public static MethodHandle empty(MethodType type) {
        return MethodHandle.of(type, arguments -> Primitives.zero(type.returnType()));
    }

    public static MethodHandle throwException(Class<?> result, Class<? extends Throwable> exception) {
        return MethodHandle.of(methodType(result, exception), arguments -> {
            throw (Throwable) arguments[0];
        });
    }

    public static MethodHandle exactInvoker(MethodType type) {
        return invoker(type, true);
    }

    public static MethodHandle invoker(MethodType type) {
        return invoker(type, false);
    }

    private static MethodHandle invoker(MethodType type, boolean isExact) {
        return MethodHandle.of(type.insertParameterTypes(0, MethodHandle.class),
                arguments -> ((MethodHandle) arguments[0]).invokeAt(splice(arguments, 0, 1, NOTHING), type, isExact));
    }

    public static MethodHandle insertArguments(MethodHandle target, int position, Object... values) {
        MethodType type = target.type();
        require(position >= 0 && position + values.length <= type.parameterCount(), "too many values to insert");
        Object[] bound = new Object[values.length];
        for (int i = 0; i < bound.length; i++) {
            bound[i] = Conversions.convert(values[i], type.parameterType(position + i));
        }
        return MethodHandle.of(type.dropParameterTypes(position, position + bound.length),
                arguments -> target.body.run(splice(arguments, position, 0, bound)));
    }

    public static MethodHandle dropArguments(MethodHandle target, int position, Class<?>... types) {
        return dropArguments(target, position, Arrays.asList(types));
    }

    public static MethodHandle dropArguments(MethodHandle target, int position, List<Class<?>> types) {
        require(position >= 0 && position <= target.type().parameterCount(), "no argument type to remove");
        int count = types.size();
        return MethodHandle.of(target.type().insertParameterTypes(position, types),
                arguments -> target.body.run(splice(arguments, position, count, NOTHING)));
    }

    public static MethodHandle dropReturn(MethodHandle target) {
        return target.asFixedArity().asType(target.type().changeReturnType(void.class));
    }

    public static MethodHandle permuteArguments(MethodHandle target, MethodType type, int... order) {
        int[] sources = order.clone();
        boolean fits = sources.length == target.type().parameterCount() && type.returnType() == target.type().returnType();
        for (int i = 0; fits && i < sources.length; i++) {
            fits = sources[i] >= 0 && sources[i] < type.parameterCount()
                    && type.parameterType(sources[i]) == target.type().parameterType(i);
        }
        require(fits, "bad reorder array: " + Arrays.toString(sources));
        return MethodHandle.of(type, arguments -> {
            Object[] permuted = new Object[sources.length];
            for (int i = 0; i < permuted.length; i++) {
                permuted[i] = arguments[sources[i]];
            }
            return target.body.run(permuted);
        });
    }

    /** The filters run from left to right. */
    public static MethodHandle filterArguments(MethodHandle target, int position, MethodHandle... filters) {
        MethodHandle filtered = target;
        for (int i = filters.length - 1; i >= 0; i--) {
            if (filters[i] != null) {
                require(filters[i].type().parameterCount() == 1, "target and filter types do not match");
                filtered = collectArguments(filtered, position + i, filters[i]);
            }
        }
        return filtered;
    }

    public static MethodHandle collectArguments(MethodHandle target, int position, MethodHandle filter) {
        int results = resultCount(filter, target, position);
        int count = filter.type().parameterCount();
        MethodType type = target.type().dropParameterTypes(position, position + results)
                .insertParameterTypes(position, filter.type().parameterList());
        return MethodHandle.of(type, arguments -> {
            Object result = filter.body.run(Arrays.copyOfRange(arguments, position, position + count));
            return target.body.run(splice(arguments, position, count, Arrays.copyOf(new Object[] {result}, results)));
        });
    }

    public static MethodHandle filterReturnValue(MethodHandle target, MethodHandle filter) {
        require(filter.type().parameterCount() == resultCount(target, filter, 0), "target and filter types do not match");
        return collectArguments(filter, 0, target);
    }

    public static MethodHandle foldArguments(MethodHandle target, MethodHandle combiner) {
        return foldArguments(target, 0, combiner);
    }

    public static MethodHandle foldArguments(MethodHandle target, int position, MethodHandle combiner) {
        int results = resultCount(combiner, target, position);
        MethodType type = target.type().dropParameterTypes(position, position + results);
        require(takesPrefix(combiner, type.dropParameterTypes(0, position)), "target and combiner types must match");
        int count = combiner.type().parameterCount();
        return MethodHandle.of(type, arguments -> {
            Object result = combiner.body.run(Arrays.copyOfRange(arguments, position, position + count));
            return target.body.run(splice(arguments, position, 0, Arrays.copyOf(new Object[] {result}, results)));
        });
    }

    public static MethodHandle guardWithTest(MethodHandle test, MethodHandle target, MethodHandle fallback) {
        MethodType type = target.type();
        require(type.equals(fallback.type()), "target and fallback types must match");
        require(test.type().returnType() == boolean.class && takesPrefix(test, type), "target and test types must match");
        return MethodHandle.of(type, arguments -> ((Boolean) runWithPrefix(test, arguments) ? target : fallback).body.run(arguments));
    }

    public static MethodHandle catchException(MethodHandle target, Class<? extends Throwable> caught, MethodHandle handler) {
        MethodType type = target.type();
        MethodType own = handler.type();
        boolean catches = own.parameterCount() > 0 && own.parameterType(0).isAssignableFrom(caught);
        boolean fits = catches && own.returnType() == type.returnType()
                && takesPrefix(handler, type.insertParameterTypes(0, own.parameterType(0)));
        require(fits, "target and handler types must match");
        return MethodHandle.of(type, arguments -> {
            try {
                return target.body.run(arguments);
            } catch (Throwable thrown) {
                if (!caught.isInstance(thrown)) {
                    throw thrown;
                }
                return runWithPrefix(handler, splice(arguments, 0, 0, new Object[] {thrown}));
            }
        });
    }

    /** 0 if the producer gives nothing, and else 1, where the consumer must take just that at this position. */
    private static int resultCount(MethodHandle producer, MethodHandle consumer, int position) {
        Class<?> result = producer.type().returnType();
        if (result == void.class) {
            return 0;
        }
        MethodType type = consumer.type();
        require(position < type.parameterCount() && type.parameterType(position) == result, "target and filter types do not match");
        return 1;
    }

    private static boolean takesPrefix(MethodHandle handle, MethodType type) {
        List<Class<?>> own = handle.type().parameterList();
        return own.size() <= type.parameterCount() && own.equals(type.parameterList().subList(0, own.size()));
    }

    private static Object runWithPrefix(MethodHandle handle, Object[] arguments) throws Throwable {
        return handle.body.run(Arrays.copyOf(arguments, handle.type().parameterCount()));
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }
}
