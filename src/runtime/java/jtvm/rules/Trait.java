package jtvm.rules;

/** What a library class is like. Its subtypes do not inherit this. */
public enum Trait {
    /** Nobody can change its objects, and they lead to no object of the program. */
    VALUE,
    /** Its objects may be shared as they are. */
    THREAD_SAFE,
    /** It is implemented by lambdas, as all of {@code java.util.function} is. */
    FUNCTIONAL,
    /** A class of the program may extend or implement it, as it may any exception or functional interface. */
    EXTENSIBLE
}
