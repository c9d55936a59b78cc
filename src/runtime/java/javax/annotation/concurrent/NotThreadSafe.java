package javax.annotation.concurrent;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** Marks a class that only one thread at a time may use. */
@Target(ElementType.TYPE)
public @interface NotThreadSafe {}
