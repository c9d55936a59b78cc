package java.lang;

import jtvm.rules.Rules;
import jtvm.rules.Trait;

/** Marks a class whose objects Object.clone may copy. */
@Rules(is = Trait.EXTENSIBLE)
public interface Cloneable {}
