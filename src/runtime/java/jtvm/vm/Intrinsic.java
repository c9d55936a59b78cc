package jtvm.vm;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** A native method that an engine may replace by code of its own. */
@Target(ElementType.METHOD)
public @interface Intrinsic {
    /** One of {@code squareRoot}, {@code assertionsEnabled}, {@code observed}, {@code edge} and {@code notify}. */
    String value();
}
