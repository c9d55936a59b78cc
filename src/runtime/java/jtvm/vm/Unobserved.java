package jtvm.vm;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** A class whose objects never change, so that no other thread can notice what its methods do. */
@Target(ElementType.TYPE)
public @interface Unobserved {}
