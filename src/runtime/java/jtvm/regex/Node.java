package jtvm.regex;

import java.util.function.IntPredicate;

/** A part of a compiled pattern, which matches by backtracking. */
public interface Node {
    /** Offers each end of a match that starts here, best first, until the rest of the pattern accepts one. */
    boolean match(Search search, int at, IntPredicate rest);
}
