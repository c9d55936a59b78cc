package jtvm.lang;

/** For what jtvm lacks although the class and the member are there. */
public final class Refusals {
    private Refusals() {}

    /** An error, like that for a missing member, so that no handler of ordinary failures hides it. */
    public static Error of(String what) {
        Vm.lacks(what);
        return new LinkageError("jtvm's library lacks " + what);
    }
}
