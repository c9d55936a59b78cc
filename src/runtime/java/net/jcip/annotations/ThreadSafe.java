package net.jcip.annotations;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** Marks a class that several threads may use at once. */
@Target(ElementType.TYPE)
public @interface ThreadSafe {}
