package jtvm.safe;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** The owner parameters of a class or a method. A class's first one owns {@code this}. */
@Target({ElementType.TYPE, ElementType.METHOD, ElementType.CONSTRUCTOR})
public @interface Owners {
    String[] value();
}
