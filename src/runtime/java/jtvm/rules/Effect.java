package jtvm.rules;

/** What a library method may do that bears on races and deadlocks. */
public enum Effect {
    /** Reads the receiver's own state. */
    READS,
    /** Changes the receiver's own state. */
    WRITES,
    /** Changes the arrays and collections that it is given. */
    WRITES_ARGUMENTS,
    /** Returns an object that shares the state of its first operand. */
    VIEW,
    /** Calls {@code toString} on its arguments and their elements. */
    PRINTS,
    /** Calls {@code toString} on the elements of its arguments. */
    PRINTS_ELEMENTS,
    /** Calls {@code equals}, {@code hashCode} or {@code compareTo} on its arguments, and on elements or keys. */
    COMPARES,
    /** Compares the values of a map too. */
    COMPARES_VALUES,
    /** What it prints or compares is the receiver as a whole, whatever its class. */
    INSPECTS_RECEIVER,
    /** May wait for another thread. */
    BLOCKS,
    /** Gives up the receiver's monitor, and takes it back. */
    WAITS,
    /** Enters the receiver's monitor, and takes no other lock meanwhile. */
    LOCKS_RECEIVER,
    /** Takes the lock of {@code System.out} or {@code System.err}. */
    LOCKS_STREAM,
    /** Holds that lock while it calls {@code toString}. */
    PRINTS_UNDER_LOCK,
    /** Runs the receiver in a new thread. */
    STARTS,
    /** May be implemented by a class of the program. */
    OPEN,
    /** Has no rule, although a later one lists its name. */
    REFUSED
}
