package java.io;

import jtvm.rules.Rules;
import jtvm.rules.Trait;

/** Marks a class as serialisable; jtvm has no serialisation. */
@Rules(is = Trait.EXTENSIBLE)
public interface Serializable {}
