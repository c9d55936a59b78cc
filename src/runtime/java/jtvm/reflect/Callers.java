package jtvm.reflect;

import jtvm.lang.Vm;

/** Who is asking, for the methods whose answer depends on that. */
public final class Callers {
    private Callers() {}

    /** The innermost class on the stack that is not the library's; {@code Object} if there is none. */
    public static Class<?> firstOutsideLibrary() {
        for (long frame : Vm.backtrace()) {
            Class<?> type = Natives.frameClass(frame);
            if (!Natives.isLibraryClass(type)) {
                return type;
            }
        }
        return Object.class;
    }
}
