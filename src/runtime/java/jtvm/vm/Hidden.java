package jtvm.vm;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** A part of the VM that is written in Java. Stack traces and thread dumps leave it out. */
@Target(ElementType.TYPE)
public @interface Hidden {}
