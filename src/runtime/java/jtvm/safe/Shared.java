package jtvm.safe;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * Every object of this class may be shared between threads, and is protected by its own lock.
 * The value is the lock level; by default it is the class's simple name.
 */
@Target(ElementType.TYPE)
public @interface Shared {
    String value() default "";
}
