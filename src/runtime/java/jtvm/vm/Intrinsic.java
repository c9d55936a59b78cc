package jtvm.vm;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** A native method that an engine may replace by code of its own. */
@Target(ElementType.METHOD)
public @interface Intrinsic {
    /** One of the names that the linker knows, such as {@code squareRoot}, {@code observed} or {@code edge}. */
    String value();
}
