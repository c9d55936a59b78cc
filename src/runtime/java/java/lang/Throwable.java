package java.lang;

import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;

/** What can be thrown and caught. It works with all fields zero, since New runs no constructor. */
@Rules(overridable = "getMessage", calls = {
    @Calls(to = "printStackTrace",
        does = {Effect.PRINTS, Effect.INSPECTS_RECEIVER, Effect.LOCKS_STREAM, Effect.PRINTS_UNDER_LOCK}),
    @Calls(to = {"getMessage", "getLocalizedMessage"},
        does = {Effect.PRINTS, Effect.INSPECTS_RECEIVER}),
    @Calls(to = {"<init>", "getCause", "initCause", "addSuppressed", "getSuppressed"}),
})
public class Throwable implements Serializable {
    private String message;
    private Throwable cause;
    private boolean causeKnown;
    private long[] backtrace;

    /** Set by setStackTrace, in place of the backtrace. */
    private StackTraceElement[] givenTrace;

    private Throwable[] suppressed;
    private boolean dropsSuppressed;
    private boolean dropsTrace;

    public Throwable() {
        fillInStackTrace();
    }

    public Throwable(String message) {
        fillInStackTrace();
        this.message = message;
    }

    public Throwable(String message, Throwable cause) {
        fillInStackTrace();
        this.message = message;
        this.cause = cause;
        causeKnown = true;
    }

    public Throwable(Throwable cause) {
        this(cause == null ? null : cause.toString(), cause);
    }

    protected Throwable(
            String message, Throwable cause, boolean suppression, boolean writableTrace) {
        if (writableTrace) {
            fillInStackTrace();
        }
        this.message = message;
        this.cause = cause;
        causeKnown = true;
        dropsSuppressed = !suppression;
        dropsTrace = !writableTrace;
    }

    public String getMessage() {
        return message;
    }

    public String getLocalizedMessage() {
        return getMessage();
    }

    public synchronized Throwable getCause() {
        return cause;
    }

    public synchronized Throwable initCause(Throwable cause) {
        if (causeKnown) {
            throw new IllegalStateException(
                    "Can't overwrite cause with " + (cause == null ? "a null" : cause.toString()),
                    this);
        }
        if (cause == this) {
            throw new IllegalArgumentException("Self-causation not permitted", this);
        }
        this.cause = cause;
        causeKnown = true;
        return this;
    }

    @Override
    public String toString() {
        String name = getClass().getName();
        String text = getLocalizedMessage();
        return text == null ? name : name + ": " + text;
    }

    public Throwable fillInStackTrace() {
        if (!dropsTrace) {
            backtrace = Vm.backtrace();
            givenTrace = null;
        }
        return this;
    }

    public StackTraceElement[] getStackTrace() {
        Vm.assume(StackTraceElement.OTHER_FRAMES);
        return frames();
    }

    final StackTraceElement[] frames() {
        return givenTrace != null ? givenTrace.clone() : StackTraceElement.decode(backtrace);
    }

    public void setStackTrace(StackTraceElement[] trace) {
        StackTraceElement[] copy = trace.clone();
        if (!dropsTrace) {
            givenTrace = copy;
        }
    }

    public final synchronized void addSuppressed(Throwable exception) {
        if (exception == this) {
            throw new IllegalArgumentException("Self-suppression not permitted", exception);
        }
        Objects.requireNonNull(exception, "Cannot suppress a null exception.");
        if (dropsSuppressed) {
            return;
        }
        suppressed =
                suppressed == null
                        ? new Throwable[1]
                        : Arrays.copyOf(suppressed, suppressed.length + 1);
        suppressed[suppressed.length - 1] = exception;
    }

    public final synchronized Throwable[] getSuppressed() {
        return suppressed == null ? new Throwable[0] : suppressed.clone();
    }

    public void printStackTrace() {
        printStackTrace(System.err);
    }

    public void printStackTrace(PrintStream out) {
        synchronized (out) {
            out.print(TraceText.of(this));
        }
    }

    public void printStackTrace(PrintWriter out) {
        synchronized (out) {
            out.print(TraceText.of(this));
        }
    }
}
