package jtvm.safe;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * Every object of this class may be shared between threads, and is protected by a lock of its own.
 * The value is the lock level; by default it is the class's simple name.
 */
@Target(ElementType.TYPE)
public @interface Shared {
    String value() default "";

    /** The final field whose object's monitor is the lock, if that is not the monitor of the object itself. */
    String lock() default "";
}
