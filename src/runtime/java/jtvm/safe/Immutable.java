package jtvm.safe;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * Every object of this class may be shared between threads, and is not written after its
 * construction.
 */
@Target(ElementType.TYPE)
public @interface Immutable {}
