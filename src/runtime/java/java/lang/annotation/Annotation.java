package java.lang.annotation;

import jtvm.rules.Rules;
import jtvm.rules.Trait;

/** The supertype of every annotation type. */
@Rules(is = Trait.EXTENSIBLE)
public interface Annotation {
    @Override
    boolean equals(Object other);

    @Override
    int hashCode();

    @Override
    String toString();

    Class<? extends Annotation> annotationType();
}
