package java.lang.invoke;

import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import java.util.Objects;
import jtvm.lang.Memory;
import jtvm.reflect.Declared;
import jtvm.reflect.Primitives;
import jtvm.vm.Concurrent;

/** The kinds of variable that a {@link VarHandle} can stand for. */
@Concurrent
final class VarHandles {
    private VarHandles() {}

    static VarHandle ofField(Declared field, Class<?> holder) {
        long offset = field.offset();
        boolean isStatic = field.has(Modifier.STATIC);
        Class<?>[] coordinates = isStatic ? new Class<?>[0] : new Class<?>[] {holder};
        return new VarHandle(field.type(), field.has(Modifier.FINAL), coordinates) {
            @Override
            Object base(Object[] arguments) {
                return isStatic ? field.initializedOwner() : holder.cast(Objects.requireNonNull(arguments[0]));
            }

            @Override
            long offset(Object base, Object[] arguments) {
                return offset;
            }
        };
    }

    static VarHandle ofElements(Class<?> arrayType) {
        Class<?> element = arrayType.getComponentType();
        if (element == null) {
            throw new IllegalArgumentException("not an array: " + arrayType);
        }
        long scale = Primitives.width(element);
        return new VarHandle(element, false, arrayType, int.class) {
            @Override
            Object base(Object[] arguments) {
                return arrayType.cast(Objects.requireNonNull(arguments[0]));
            }

            @Override
            long offset(Object array, Object[] arguments) {
                int index = (Integer) Conversions.convert(arguments[1], int.class);
                int length = Array.getLength(array);
                if (index < 0 || index >= length) {
                    throw new ArrayIndexOutOfBoundsException("Index " + index + " out of bounds for length " + length);
                }
                return Memory.arrayBase() + scale * index;
            }

            @Override
            Object storable(Object array, Object value) {
                Class<?> actual = array.getClass().getComponentType();
                if (actual != element && value != null && !actual.isInstance(value)) {
                    throw new ArrayStoreException();
                }
                return super.storable(array, value);
            }
        };
    }
}
