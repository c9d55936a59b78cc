package jtvm.test;

import java.util.List;
import jtvm.vm.Hidden;

/** Runs a part of a test, and then the methods that clean up after it. */
@Hidden
final class Lifecycle {
    interface Part {
        void run() throws Throwable;
    }

    /** Whether a rule may yet turn an exception into a success. */
    private final boolean hasRules;

    Lifecycle(boolean hasRules) {
        this.hasRules = hasRules;
    }

    static boolean isFailedAssumption(Throwable thrown) {
        return Foreign.isInstance(thrown, "org.opentest4j.TestAbortedException")
                || Foreign.isInstance(thrown, "org.junit.internal.AssumptionViolatedException");
    }

    /**
     * A failure that is certain ends the test at once. Its schedule is then short, and an after-method that waits in
     * vain for what the test never did cannot hide it behind a deadlock.
     */
    void run(Part part, List<Part> cleanUps) throws Throwable {
        Throwable pending = attempt(part, null);
        for (Part cleanUp : cleanUps) {
            pending = attempt(cleanUp, pending);
        }
        if (pending != null) {
            throw pending;
        }
    }

    /** Returns what is to be thrown after this part. */
    private Throwable attempt(Part part, Throwable pending) {
        try {
            part.run();
            return pending;
        } catch (Throwable thrown) {
            if (isFailedAssumption(thrown)) {
                return pending == null ? thrown : pending;
            }
            // No rule expects two exceptions.
            if (!hasRules || pending != null) {
                throw Verdicts.fail(pending == null || isFailedAssumption(pending) ? thrown : pending);
            }
            return thrown;
        }
    }
}
