package java.lang;

import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.rules.Trait;

/** A type with a natural order. */
@Rules(is = Trait.EXTENSIBLE, calls = @Calls(to = "compareTo", does = {Effect.COMPARES, Effect.INSPECTS_RECEIVER}))
public interface Comparable<T> {
    int compareTo(T other);
}
