package jtvm.vm;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** A class whose objects never change, so that another thread can notice only what it does with a caller's arrays. */
@Target(ElementType.TYPE)
public @interface Unobserved {}
