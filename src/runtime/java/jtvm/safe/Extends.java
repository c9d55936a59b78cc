package jtvm.safe;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** The owners passed to the superclass's formals after its first. */
@Target(ElementType.TYPE)
public @interface Extends {
    String value();
}
