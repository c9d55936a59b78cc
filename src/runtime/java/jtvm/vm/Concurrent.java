package jtvm.vm;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * A class that is safe for any number of threads by construction. What its code, and that of the classes inside it,
 * does with plain fields and elements is not checked for races.
 */
@Target(ElementType.TYPE)
public @interface Concurrent {}
