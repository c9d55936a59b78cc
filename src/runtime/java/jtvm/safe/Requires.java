package jtvm.safe;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * The arguments whose protecting locks the caller holds: {@code this}, {@code class}, or {@code x1}
 * for the first parameter.
 */
@Target({ElementType.METHOD, ElementType.CONSTRUCTOR})
public @interface Requires {
    String[] value();
}
