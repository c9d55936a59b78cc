package jtvm.vm;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * A class that is safe for any number of threads by construction. What its code, and that of the classes inside it,
 * does with the plain fields and elements of the library's own objects is not checked for races. What it does with
 * an object that the user's code has passed in is.
 */
@Target(ElementType.TYPE)
public @interface Concurrent {}
