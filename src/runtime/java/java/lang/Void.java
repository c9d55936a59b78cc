package java.lang;

import jtvm.lang.Vm;

/** The type argument for no value. */
public final class Void {
    public static final Class<Void> TYPE = (Class<Void>) Vm.primitiveClass("void");

    private Void() {}
}
