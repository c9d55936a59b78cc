package jtvm.lang;

/**
 * The times with which files and log records are stamped. Few programs look at them, and a search that told states
 * apart by them would seldom meet a state twice. So under a search they stand still until the clock has been read.
 */
public final class Stamps {
    private Stamps() {}

    public static long now() {
        return Vm.stampTime();
    }

    /** Hands a stamp to the program, which counts as reading the clock. */
    public static long reveal(long stamp) {
        Vm.currentTimeMillis();
        Vm.assume("files and log records bear the time of the start until the program reads the clock or such a stamp");
        return stamp;
    }
}
