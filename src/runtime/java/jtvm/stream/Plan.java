package jtvm.stream;

/** Where a stream's elements come from. Nothing is computed until it is opened or split, which happens once. */
abstract class Plan {
    static final long UNKNOWN = -1;

    /** All the elements, for one thread. */
    abstract Source open();

    /** All the elements, for many threads. */
    abstract Span split();

    /** The number of elements if it is known without computing them, as count needs it; or else UNKNOWN. */
    long size() {
        return UNKNOWN;
    }

    /** Whether splitting has to read a source that may never end. */
    boolean mayBeEndless() {
        return false;
    }

    boolean isOrdered() {
        return true;
    }

    /** Opens a parallel stream that is cut short and cannot be split. */
    Source openInsteadOfSplitting() {
        return open();
    }
}
