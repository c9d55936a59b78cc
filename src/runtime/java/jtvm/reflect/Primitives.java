package jtvm.reflect;

import jtvm.lang.Vm;
import jtvm.vm.Concurrent;

/** Primitive types and their boxes. */
@Concurrent
public final class Primitives {
    /** What {@link #fit} gives for a value that does not fit. */
    public static final Object MISFIT = new Object();

    /** A number widens to each later one. */
    private static final Class<?>[] TYPES = {
        byte.class, short.class, int.class, long.class, float.class, double.class, char.class, boolean.class, void.class
    };

    private static final Class<?>[] BOXES = {
        Byte.class, Short.class, Integer.class, Long.class, Float.class, Double.class, Character.class, Boolean.class, Void.class
    };

    private static final String LETTERS = "BSIJFDCZV";
    private static final int INT = 2;
    private static final int DOUBLE = 5;
    private static final int CHAR = 6;

    private Primitives() {}

    /** Null for any other letter. */
    public static Class<?> ofLetter(char letter) {
        int place = LETTERS.indexOf(letter);
        return place < 0 ? null : TYPES[place];
    }

    public static char letter(Class<?> primitive) {
        return LETTERS.charAt(placeIn(TYPES, primitive));
    }

    /** Any other class stays as it is. */
    public static Class<?> boxed(Class<?> type) {
        int place = placeIn(TYPES, type);
        return place < 0 ? type : BOXES[place];
    }

    public static Class<?> unboxed(Class<?> type) {
        int place = placeIn(BOXES, type);
        return place < 0 ? type : TYPES[place];
    }

    private static int placeIn(Class<?>[] classes, Class<?> type) {
        for (int place = 0; place < classes.length; place++) {
            if (classes[place] == type) {
                return place;
            }
        }
        return -1;
    }

    /** The bytes that an array's element of this type takes. */
    public static int width(Class<?> type) {
        if (type == long.class || type == double.class) {
            return 8;
        }
        if (type == byte.class || type == boolean.class) {
            return 1;
        }
        return type == short.class || type == char.class ? 2 : 4;
    }

    /** Whether the first primitive type is the second, or converts to it without a cast (JLS 5.1.2). */
    public static boolean widens(Class<?> from, Class<?> to) {
        int source = placeIn(TYPES, from);
        int target = placeIn(TYPES, to);
        if (source < 0 || target < 0 || target > DOUBLE) {
            return from == to;
        }
        return source == CHAR ? target >= INT : source <= target;
    }

    /** The value as a variable of this type holds it, unboxed and widened if need be; or {@link #MISFIT}. */
    public static Object fit(Object value, Class<?> type) {
        if (!type.isPrimitive()) {
            return value == null || type.isInstance(value) ? value : MISFIT;
        }
        Class<?> own = value == null ? Object.class : unboxed(value.getClass());
        if (own == type) {
            return value;
        }
        return widens(own, type) ? cast(value, type) : MISFIT;
    }

    /** Any box as one of this primitive type, as a cast would convert it. A boolean counts as 0 or 1. */
    public static Object cast(Object value, Class<?> type) {
        Number number = value instanceof Number given ? given : Long.valueOf(toBits(value));
        if (type == float.class) {
            return number.floatValue();
        }
        if (type == double.class) {
            return number.doubleValue();
        }
        return fromBits(type == long.class ? number.longValue() : number.intValue(), type);
    }

    public static long toBits(Object box) {
        if (box instanceof Float value) {
            return Vm.floatToBits(value);
        }
        if (box instanceof Double value) {
            return Vm.doubleToBits(value);
        }
        if (box instanceof Number value) {
            return value.longValue();
        }
        return box instanceof Character value ? value : (Boolean) box ? 1 : 0;
    }

    public static Object fromBits(long bits, Class<?> type) {
        if (type == int.class) {
            return (int) bits;
        } else if (type == long.class) {
            return bits;
        } else if (type == boolean.class) {
            return (bits & 1) != 0;
        } else if (type == byte.class) {
            return (byte) bits;
        } else if (type == char.class) {
            return (char) bits;
        } else if (type == short.class) {
            return (short) bits;
        } else if (type == float.class) {
            return Vm.bitsToFloat((int) bits);
        }
        return Vm.bitsToDouble(bits);
    }

    /** The value with which a field of this type starts. */
    public static Object zero(Class<?> type) {
        return type.isPrimitive() && type != void.class ? fromBits(0, type) : null;
    }
}
