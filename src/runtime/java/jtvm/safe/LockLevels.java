package jtvm.safe;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * Declares lock levels and their order, as in {@code "savings > checking"}. Locks are taken from
 * high to low.
 */
@Target(ElementType.TYPE)
public @interface LockLevels {
    String[] value();
}
