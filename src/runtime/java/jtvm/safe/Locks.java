package jtvm.safe;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** The highest lock levels that the method may acquire, or the arguments that it may lock. */
@Target({ElementType.METHOD, ElementType.CONSTRUCTOR})
public @interface Locks {
    String[] value();
}
