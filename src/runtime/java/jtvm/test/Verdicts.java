package jtvm.test;

import jtvm.vm.Hidden;

/** What the runner tells the search. */
@Hidden
final class Verdicts {
    private Verdicts() {}

    /** Until the matching {@link #endTimeLimit}, the test fails if the clock moves on by more than this. */
    static native void beginTimeLimit(long nanos);

    static native void endTimeLimit();

    /** Counts as an uncaught exception of the calling thread, which goes on. */
    private static native void failTest(Throwable failure, String description);

    /** Ends the execution, whatever other threads are doing. With a reason, the test has not passed. */
    private static native void endTest(String reason);

    static void pass() {
        endTest(null);
    }

    /** It never returns. The caller throws the result, to tell the compiler so. */
    static Error skip(String reason) {
        endTest(reason);
        return new InternalError("the test has ended");
    }

    /** As {@link #skip}. */
    static Error fail(Throwable failure) {
        // Many assertion errors work out their message only when they are asked for it.
        failTest(failure, failure.toString());
        return skip("it has failed");
    }
}
