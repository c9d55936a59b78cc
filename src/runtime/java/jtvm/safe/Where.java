package jtvm.safe;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * Constraints on owner parameters: {@code "a >= b"} (a lies outside b), {@code "a !>= b"}, or
 * {@code "a > b"} (both are locks, and a's level is the higher).
 */
@Target({ElementType.TYPE, ElementType.METHOD, ElementType.CONSTRUCTOR})
public @interface Where {
    String[] value();
}
