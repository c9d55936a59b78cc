package jtvm.lang;

import java.util.concurrent.StructureViolationException;

/** What is in force around a thread's present call: its scoped values, and the task scopes that it has opened. */
public final class Extent {
    private static final ThreadLocal<Extent> OWN = new ThreadLocal<>();

    /** Null if nothing is bound. */
    public Binding bindings;

    /** Null if there is none. */
    public OpenScope innermost;

    /** A task scope, which must be closed before any that was opened earlier. */
    public interface OpenScope {
        /** Closes it without complaint, and makes the one around it the innermost. */
        void abandon();
    }

    private Extent() {}

    public static Extent ofCaller() {
        Extent own = OWN.get();
        if (own == null) {
            own = new Extent();
            OWN.set(own);
        }
        return own;
    }

    /** Closes the scopes that are open inside {@code scope}, which may be null. Returns whether there were any. */
    public boolean abandonInside(OpenScope scope) {
        boolean hasAny = innermost != scope;
        while (innermost != scope && innermost != null) {
            innermost.abandon();
        }
        return hasAny;
    }

    /** Runs the operation with these bindings, in the place of the present ones. */
    public <R, X extends Throwable> R with(Binding chain, ScopedValue.CallableOp<R, X> operation) throws X {
        Binding outer = bindings;
        OpenScope scope = innermost;
        Throwable thrown = null;
        bindings = chain;
        try {
            return operation.call();
        } catch (Throwable failure) {
            thrown = failure;
            throw failure;
        } finally {
            bindings = outer;
            if (abandonInside(scope)) {
                RuntimeException violation = new StructureViolationException();
                if (thrown == null) {
                    throw violation;
                }
                thrown.addSuppressed(violation);
            }
        }
    }
}
