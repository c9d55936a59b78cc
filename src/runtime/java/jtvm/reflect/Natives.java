package jtvm.reflect;

import jtvm.vm.Hidden;

/**
 * What reflection asks of the VM. Any bytecode may call these, so each checks its arguments.
 *
 * <p>A declaration is named by its class, one of that class's tables, and its place there. Descriptors and signatures
 * are in the JVM's notation, with dots or slashes. Annotations are text of this grammar, in which a number ends in a
 * semicolon:
 *
 * <pre>
 * annotations = number annotation*
 * annotation  = string number (string value)*
 * value       = 'n' number | 's' string | '@' annotation | '[' number value*
 * string      = number character*
 * </pre>
 *
 * <p>A primitive value is its bits, an enum constant its name, and a class its descriptor.
 */
@Hidden
public final class Natives {
    /** The tables. The first holds the class itself. */
    public static final int CLASS = 0;

    public static final int FIELDS = 1;
    public static final int METHODS = 2;
    public static final int COMPONENTS = 3;

    /** The parts of a declaration. */
    public static final int NAME = 0;

    public static final int DESCRIPTOR = 1;
    public static final int SIGNATURE = 2;
    public static final int ANNOTATIONS = 3;
    public static final int PARAMETER_ANNOTATIONS = 4;
    /** The descriptors of what a method throws, or of a class's permitted subclasses. */
    public static final int RELATED_CLASSES = 5;

    private Natives() {}

    /** The class of this binary name, or null. A class of the JDK that the library lacks is not found. */
    public static native Class<?> findClass(String name);

    /** The class that a declaration names, even if the library lacks it; throws {@code NoClassDefFoundError}. */
    public static native Class<?> namedClass(String name);

    public static native boolean isLibraryClass(Class<?> type);

    public static native int memberCount(Class<?> type, int table);

    public static native int memberFlags(Class<?> type, int table, int index);

    /** Null if the declaration has no such part. */
    public static native String memberText(Class<?> type, int table, int index, int part);

    /** The names of the class's member classes, each followed by a semicolon. */
    public static native String memberClasses(Class<?> type);

    /** The place of the first method of the enclosing class that makes an object of this one, or -1. */
    public static native int enclosingMethod(Class<?> type);

    /** For a method or a constructor. */
    public static native Invoker invoker(Class<?> type, int index, boolean dispatches);

    public static native Class<?> proxyClass(Class<?>[] interfaces);

    /** An object on which no constructor has run. */
    public static native Object allocate(Class<?> type);

    /** The class of one frame of a backtrace. */
    public static native Class<?> frameClass(long frame);

    /** The number of places in which resources may lie. */
    public static native int resourceRoots();

    /** What stands before the name of a resource there in its URL; null if there can be none. */
    public static native String resourceRoot(int root);

    public static native byte[] resource(int root, String name);
}
