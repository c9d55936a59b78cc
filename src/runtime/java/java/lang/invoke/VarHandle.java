package java.lang.invoke;

import java.util.List;
import jtvm.lang.Memory;
import jtvm.lang.Vm;
import jtvm.reflect.Descriptors;
import jtvm.vm.Concurrent;
import jtvm.vm.Hidden;

/** A field or the elements of arrays, with every access mode. The VM turns each native call into {@link #accessAt}. */
@Concurrent
@Hidden
public abstract class VarHandle {
    enum Operation {
        GET(0),
        SET(1),
        COMPARE_AND_SET(2),
        WEAK_COMPARE_AND_SET(2),
        EXCHANGE(2),
        REPLACE(1),
        ADD(1),
        OR(1),
        AND(1),
        XOR(1);

        /** The values that follow the coordinates. */
        final int operands;

        Operation(int operands) {
            this.operands = operands;
        }
    }

    /** An operation, and how it is ordered with others. */
    public enum AccessMode {
        GET("get", Operation.GET, Vm.PLAIN),
        SET("set", Operation.SET, Vm.PLAIN),
        GET_VOLATILE("getVolatile", Operation.GET, Vm.VOLATILE),
        SET_VOLATILE("setVolatile", Operation.SET, Vm.VOLATILE),
        GET_ACQUIRE("getAcquire", Operation.GET, Vm.ACQUIRE),
        SET_RELEASE("setRelease", Operation.SET, Vm.RELEASE),
        GET_OPAQUE("getOpaque", Operation.GET, Vm.OPAQUE),
        SET_OPAQUE("setOpaque", Operation.SET, Vm.OPAQUE),
        COMPARE_AND_SET("compareAndSet", Operation.COMPARE_AND_SET, Vm.VOLATILE),
        COMPARE_AND_EXCHANGE("compareAndExchange", Operation.EXCHANGE, Vm.VOLATILE),
        COMPARE_AND_EXCHANGE_ACQUIRE("compareAndExchangeAcquire", Operation.EXCHANGE, Vm.ACQUIRE),
        COMPARE_AND_EXCHANGE_RELEASE("compareAndExchangeRelease", Operation.EXCHANGE, Vm.RELEASE),
        WEAK_COMPARE_AND_SET_PLAIN("weakCompareAndSetPlain", Operation.WEAK_COMPARE_AND_SET, Vm.PLAIN),
        WEAK_COMPARE_AND_SET("weakCompareAndSet", Operation.WEAK_COMPARE_AND_SET, Vm.VOLATILE),
        WEAK_COMPARE_AND_SET_ACQUIRE("weakCompareAndSetAcquire", Operation.WEAK_COMPARE_AND_SET, Vm.ACQUIRE),
        WEAK_COMPARE_AND_SET_RELEASE("weakCompareAndSetRelease", Operation.WEAK_COMPARE_AND_SET, Vm.RELEASE),
        GET_AND_SET("getAndSet", Operation.REPLACE, Vm.VOLATILE),
        GET_AND_SET_ACQUIRE("getAndSetAcquire", Operation.REPLACE, Vm.ACQUIRE),
        GET_AND_SET_RELEASE("getAndSetRelease", Operation.REPLACE, Vm.RELEASE),
        GET_AND_ADD("getAndAdd", Operation.ADD, Vm.VOLATILE),
        GET_AND_ADD_ACQUIRE("getAndAddAcquire", Operation.ADD, Vm.ACQUIRE),
        GET_AND_ADD_RELEASE("getAndAddRelease", Operation.ADD, Vm.RELEASE),
        GET_AND_BITWISE_OR("getAndBitwiseOr", Operation.OR, Vm.VOLATILE),
        GET_AND_BITWISE_OR_RELEASE("getAndBitwiseOrRelease", Operation.OR, Vm.RELEASE),
        GET_AND_BITWISE_OR_ACQUIRE("getAndBitwiseOrAcquire", Operation.OR, Vm.ACQUIRE),
        GET_AND_BITWISE_AND("getAndBitwiseAnd", Operation.AND, Vm.VOLATILE),
        GET_AND_BITWISE_AND_RELEASE("getAndBitwiseAndRelease", Operation.AND, Vm.RELEASE),
        GET_AND_BITWISE_AND_ACQUIRE("getAndBitwiseAndAcquire", Operation.AND, Vm.ACQUIRE),
        GET_AND_BITWISE_XOR("getAndBitwiseXor", Operation.XOR, Vm.VOLATILE),
        GET_AND_BITWISE_XOR_RELEASE("getAndBitwiseXorRelease", Operation.XOR, Vm.RELEASE),
        GET_AND_BITWISE_XOR_ACQUIRE("getAndBitwiseXorAcquire", Operation.XOR, Vm.ACQUIRE);

        private final String methodName;
        final Operation operation;
        final int ordering;

        AccessMode(String methodName, Operation operation, int ordering) {
            this.methodName = methodName;
            this.operation = operation;
            this.ordering = ordering;
        }

        public String methodName() {
            return methodName;
        }

        public static AccessMode valueFromMethodName(String methodName) {
            for (AccessMode mode : values()) {
                if (mode.methodName.equals(methodName)) {
                    return mode;
                }
            }
            throw new IllegalArgumentException("No AccessMode value for method name " + methodName);
        }
    }

    private final Class<?> type;
    private final Class<?>[] coordinates;
    private final boolean isFinal;

    VarHandle(Class<?> type, boolean isFinal, Class<?>... coordinates) {
        this.type = type;
        this.isFinal = isFinal;
        this.coordinates = coordinates;
    }

    /** The object that the coordinates lead to. */
    abstract Object base(Object[] arguments);

    abstract long offset(Object base, Object[] arguments);

    public final native Object get(Object... arguments);

    public final native void set(Object... arguments);

    public final native Object getVolatile(Object... arguments);

    public final native void setVolatile(Object... arguments);

    public final native Object getAcquire(Object... arguments);

    public final native void setRelease(Object... arguments);

    public final native Object getOpaque(Object... arguments);

    public final native void setOpaque(Object... arguments);

    public final native boolean compareAndSet(Object... arguments);

    public final native Object compareAndExchange(Object... arguments);

    public final native Object compareAndExchangeAcquire(Object... arguments);

    public final native Object compareAndExchangeRelease(Object... arguments);

    public final native boolean weakCompareAndSetPlain(Object... arguments);

    public final native boolean weakCompareAndSet(Object... arguments);

    public final native boolean weakCompareAndSetAcquire(Object... arguments);

    public final native boolean weakCompareAndSetRelease(Object... arguments);

    public final native Object getAndSet(Object... arguments);

    public final native Object getAndSetAcquire(Object... arguments);

    public final native Object getAndSetRelease(Object... arguments);

    public final native Object getAndAdd(Object... arguments);

    public final native Object getAndAddAcquire(Object... arguments);

    public final native Object getAndAddRelease(Object... arguments);

    public final native Object getAndBitwiseOr(Object... arguments);

    public final native Object getAndBitwiseOrRelease(Object... arguments);

    public final native Object getAndBitwiseOrAcquire(Object... arguments);

    public final native Object getAndBitwiseAnd(Object... arguments);

    public final native Object getAndBitwiseAndRelease(Object... arguments);

    public final native Object getAndBitwiseAndAcquire(Object... arguments);

    public final native Object getAndBitwiseXor(Object... arguments);

    public final native Object getAndBitwiseXorRelease(Object... arguments);

    public final native Object getAndBitwiseXorAcquire(Object... arguments);

    /** {@code stated} has the descriptors of the call's arguments, which tell a wrong call from a wrong value. */
    Object accessAt(Object[] arguments, AccessMode mode, String stated) {
        try {
            return access(arguments, mode);
        } catch (ClassCastException misfit) {
            MethodType site = MethodType.methodType(void.class, Descriptors.list(stated));
            toMethodHandle(mode).asType(site);
            throw misfit;
        }
    }

    private Object access(Object[] arguments, AccessMode mode) {
        Operation operation = mode.operation;
        if (arguments.length != coordinates.length + operation.operands) {
            throw new WrongMethodTypeException("cannot convert MethodHandle" + accessModeType(mode) + " to "
                    + arguments.length + " arguments");
        }
        if (!isAccessModeSupported(mode)) {
            throw new UnsupportedOperationException();
        }
        Object base = base(arguments);
        long offset = offset(base, arguments);
        if (operation == Operation.GET) {
            return Memory.get(base, offset, type, mode.ordering);
        }
        Object value = storable(base, arguments[arguments.length - 1]);
        if (operation.operands == 1) {
            return change(base, offset, value, mode);
        }
        Object expected = Conversions.convert(arguments[coordinates.length], type);
        if (operation == Operation.EXCHANGE) {
            return Memory.compareAndExchange(base, offset, type, expected, value, mode.ordering);
        }
        if (operation == Operation.WEAK_COMPARE_AND_SET && Vm.failsSpuriously()) {
            return false;
        }
        return Memory.compareAndSet(base, offset, type, expected, value, mode.ordering);
    }

    /** The value as the variable in {@code base} can hold it. */
    Object storable(Object base, Object value) {
        return Conversions.convert(value, type);
    }

    private Object change(Object base, long offset, Object value, AccessMode mode) {
        if (mode.operation == Operation.SET) {
            Memory.set(base, offset, type, value, mode.ordering);
            return null;
        }
        int operator = mode.operation.ordinal() - Operation.REPLACE.ordinal() + Memory.REPLACE;
        return Memory.update(base, offset, type, operator, value, mode.ordering);
    }

    public boolean isAccessModeSupported(AccessMode mode) {
        Operation operation = mode.operation;
        if (isFinal) {
            return operation == Operation.GET;
        }
        if (operation == Operation.ADD) {
            return type.isPrimitive() && type != boolean.class;
        }
        boolean isBitwise = operation.ordinal() > Operation.ADD.ordinal();
        return !isBitwise || type.isPrimitive() && type != float.class && type != double.class;
    }

    public Class<?> varType() {
        return type;
    }

    public List<Class<?>> coordinateTypes() {
        return List.of(coordinates);
    }

    public final MethodType accessModeType(AccessMode mode) {
        Operation operation = mode.operation;
        boolean isTest = operation == Operation.COMPARE_AND_SET || operation == Operation.WEAK_COMPARE_AND_SET;
        Class<?> result = operation == Operation.SET ? void.class : isTest ? boolean.class : type;
        MethodType methodType = MethodType.methodType(result, coordinates);
        for (int i = 0; i < operation.operands; i++) {
            methodType = methodType.appendParameterTypes(type);
        }
        return methodType;
    }

    public MethodHandle toMethodHandle(AccessMode mode) {
        return MethodHandle.of(accessModeType(mode), arguments -> access(arguments, mode));
    }

    @Override
    public final String toString() {
        return "VarHandle[varType=" + type.getName() + ", coord=" + coordinateTypes() + "]";
    }

    // A fence makes no happens-before edge, and there is nothing else for it to do on one core.

    public static void fullFence() {}

    public static void acquireFence() {}

    public static void releaseFence() {}

    public static void loadLoadFence() {}

    public static void storeStoreFence() {}
}
