package java.text;

import java.io.Serializable;
import jtvm.lang.Vm;

/** Turns values into text. */
public abstract class Format implements Serializable, Cloneable {
    protected Format() {}

    @Override
    public Object clone() {
        return Vm.shallowCopy(this);
    }
}
