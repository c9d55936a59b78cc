package jtvm.vm;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** A class whose one field is an array of objects in an order that makes no difference, so that a search ignores it. */
@Target(ElementType.TYPE)
public @interface Unordered {}
