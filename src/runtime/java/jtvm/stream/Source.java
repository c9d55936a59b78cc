package jtvm.stream;

/** Yields the elements of a stage of a stream, one for each call. */
interface Source {
    /** What pull returns after the last element. It is not called again after that. */
    Object END = new Object();

    Object pull();
}
