package jtvm.vm;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/**
 * A lock that only its holder can release. Threads that wait for such locks in a cycle, and cannot be interrupted,
 * are deadlocked whatever the other threads do.
 */
@Target(ElementType.TYPE)
public @interface OwnedLock {}
