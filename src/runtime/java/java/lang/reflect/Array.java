package java.lang.reflect;

import jtvm.lang.Support;
import jtvm.lang.Vm;
import jtvm.reflect.Primitives;

/** Creates, reads and writes arrays whose type is known only at run time. */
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

    public static void set(Object array, int index, Object value) {
        getLength(array);
        Object fitted = Primitives.fit(value, array.getClass().getComponentType());
        if (fitted == Primitives.MISFIT) {
            throw new IllegalArgumentException("argument type mismatch");
        }
        if (array instanceof Object[] objects) {
            objects[index] = fitted;
        } else if (array instanceof boolean[] booleans) {
            booleans[index] = (Boolean) fitted;
        } else if (array instanceof byte[] bytes) {
            bytes[index] = (Byte) fitted;
        } else if (array instanceof char[] chars) {
            chars[index] = (Character) fitted;
        } else if (array instanceof short[] shorts) {
            shorts[index] = (Short) fitted;
        } else if (array instanceof int[] ints) {
            ints[index] = (Integer) fitted;
        } else if (array instanceof long[] longs) {
            longs[index] = (Long) fitted;
        } else if (array instanceof float[] floats) {
            floats[index] = (Float) fitted;
        } else if (array instanceof double[] doubles) {
            doubles[index] = (Double) fitted;
        }
    }

    public static boolean getBoolean(Object array, int index) {
        return (Boolean) widened(array, index, boolean.class);
    }

    public static void setBoolean(Object array, int index, boolean value) {
        set(primitive(array), index, value);
    }

    public static byte getByte(Object array, int index) {
        return (Byte) widened(array, index, byte.class);
    }

    public static void setByte(Object array, int index, byte value) {
        set(primitive(array), index, value);
    }

    public static char getChar(Object array, int index) {
        return (Character) widened(array, index, char.class);
    }

    public static void setChar(Object array, int index, char value) {
        set(primitive(array), index, value);
    }

    public static short getShort(Object array, int index) {
        return (Short) widened(array, index, short.class);
    }

    public static void setShort(Object array, int index, short value) {
        set(primitive(array), index, value);
    }

    public static int getInt(Object array, int index) {
        return (Integer) widened(array, index, int.class);
    }

    public static void setInt(Object array, int index, int value) {
        set(primitive(array), index, value);
    }

    public static long getLong(Object array, int index) {
        return (Long) widened(array, index, long.class);
    }

    public static void setLong(Object array, int index, long value) {
        set(primitive(array), index, value);
    }

    public static float getFloat(Object array, int index) {
        return (Float) widened(array, index, float.class);
    }

    public static void setFloat(Object array, int index, float value) {
        set(primitive(array), index, value);
    }

    public static double getDouble(Object array, int index) {
        return (Double) widened(array, index, double.class);
    }

    public static void setDouble(Object array, int index, double value) {
        set(primitive(array), index, value);
    }

    private static Object widened(Object array, int index, Class<?> type) {
        Object value = Primitives.fit(get(primitive(array), index), type);
        if (value == Primitives.MISFIT) {
            throw new IllegalArgumentException("argument type mismatch");
        }
        return value;
    }

    private static Object primitive(Object array) {
        if (array instanceof Object[]) {
            throw new IllegalArgumentException("Argument is not an array of primitive type");
        }
        return array;
    }

    private static RuntimeException notAnArray(Object value) {
        return value == null
                ? new NullPointerException()
                : new IllegalArgumentException("Argument is not an array");
    }
}
