package java.lang.reflect;

import jtvm.lang.Support;
import jtvm.lang.Vm;

/** Creates and reads arrays whose type is known only at run time. */
public final class Array {
    private Array() {}

    public static Object newInstance(Class<?> elementType, int length) {
        return Vm.newArray(elementType, length);
    }

    public static Object newInstance(Class<?> elementType, int... lengths) {
        Class<?> type = elementType;
        for (int i = 0; i < lengths.length; i++) {
            type = type.arrayType();
        }
        return Support.newArrays(type, lengths);
    }

    public static int getLength(Object array) {
        if (array instanceof Object[] objects) {
            return objects.length;
        }
        if (array instanceof int[] ints) {
            return ints.length;
        }
        if (array instanceof long[] longs) {
            return longs.length;
        }
        if (array instanceof short[] shorts) {
            return shorts.length;
        }
        if (array instanceof char[] chars) {
            return chars.length;
        }
        if (array instanceof byte[] bytes) {
            return bytes.length;
        }
        if (array instanceof float[] floats) {
            return floats.length;
        }
        if (array instanceof double[] doubles) {
            return doubles.length;
        }
        if (array instanceof boolean[] booleans) {
            return booleans.length;
        }
        throw notAnArray(array);
    }

    public static Object get(Object array, int index) {
        if (array instanceof Object[] objects) {
            return objects[index];
        }
        if (array instanceof int[] ints) {
            return ints[index];
        }
        if (array instanceof long[] longs) {
            return longs[index];
        }
        if (array instanceof short[] shorts) {
            return shorts[index];
        }
        if (array instanceof char[] chars) {
            return chars[index];
        }
        if (array instanceof byte[] bytes) {
            return bytes[index];
        }
        if (array instanceof float[] floats) {
            return floats[index];
        }
        if (array instanceof double[] doubles) {
            return doubles[index];
        }
        if (array instanceof boolean[] booleans) {
            return booleans[index];
        }
        throw notAnArray(array);
    }

    private static RuntimeException notAnArray(Object value) {
        return value == null
                ? new NullPointerException()
                : new IllegalArgumentException("Argument is not an array");
    }
}
