package jtvm.vm;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** The JDK takes the monitors of such objects where this library does not. A verdict says so if a program takes one. */
@Target(ElementType.TYPE)
public @interface LockedByJdk {}
