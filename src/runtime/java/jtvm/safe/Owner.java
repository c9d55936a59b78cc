package jtvm.safe;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * The owners of a field, a parameter or a method's result: the object's own, then those of its
 * class's formals, as in {@code "this, world:low"}.
 */
@Target({ElementType.FIELD, ElementType.METHOD, ElementType.PARAMETER})
public @interface Owner {
    String value();
}
