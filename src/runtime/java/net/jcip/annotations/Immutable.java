package net.jcip.annotations;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** Marks a class whose objects never change. */
@Target(ElementType.TYPE)
public @interface Immutable {}
