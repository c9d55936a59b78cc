package java.lang;

import jtvm.rules.Calls;
import jtvm.rules.Rules;
import jtvm.rules.Trait;

/** The superclass of every record. */
@Rules(is = Trait.EXTENSIBLE, calls = @Calls(to = "<init>"))
public abstract class Record {
    protected Record() {}

    @Override
    public abstract boolean equals(Object other);

    @Override
    public abstract int hashCode();

    @Override
    public abstract String toString();
}
