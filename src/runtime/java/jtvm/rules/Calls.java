package jtvm.rules;

import java.lang.annotation.Target;

/**
 * What some methods do, on objects of the annotated class and its subtypes. A static method or a constructor goes by
 * its own class alone, except that all exceptions go by the constructor of {@code Throwable}.
 *
 * <p>Where several supertypes list a method, a rule that inspects the receiver comes first, then that of a thread-safe
 * class, and then that of the class with the most supertypes.
 */
@Target({})
public @interface Calls {
    /** A name for all its overloads, a selector for one, or {@code *} for all that the class itself declares. */
    String[] to();

    /** Beside these, a method reads the arrays and collections that it is given, and calls the functions. */
    Effect[] does() default {};
}
