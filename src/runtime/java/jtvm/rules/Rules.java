package jtvm.rules;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * What {@code jtvm verify --safe} takes on trust of a library class. Only the library's own classes are read for it.
 *
 * <p>Methods are listed here by name, and not annotated one by one, because a rule often covers a method that the
 * class only inherits, and overloads that only a JDK's class of the same name has.
 */
@Target(ElementType.TYPE)
public @interface Rules {
    Trait[] is() default {};

    /** The selectors of the methods with a body that a program's class may override. */
    String[] overridable() default {};

    /** The first that lists a method counts. A method that no supertype of its receiver lists is refused. */
    Calls[] calls() default {};
}
