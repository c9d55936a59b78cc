package jtvm.regex;

import java.util.function.IntPredicate;

/** The kinds of Node. */
final class Nodes {
    private Nodes() {}

    /** One code point of a set. */
    static final class Single implements Node {
        final IntPredicate set;

        Single(IntPredicate set) {
            this.set = set;
        }

        @Override
        public boolean match(Search search, int at, IntPredicate rest) {
            int end = step(search.text, at);
            return end >= 0 && rest.test(end);
        }

        int step(String text, int at) {
            if (at >= text.length()) {
                return -1;
            }
            int point = text.codePointAt(at);
            return set.test(point) ? at + Character.charCount(point) : -1;
        }
    }

    /** A condition on a place in the text. */
    interface Anchor {
        boolean holds(String text, int at);
    }

    static Node anchor(Anchor anchor) {
        return (search, at, rest) -> anchor.holds(search.text, at) && rest.test(at);
    }

    static Node empty() {
        return (search, at, rest) -> rest.test(at);
    }

    static Node sequence(Node first, Node second) {
        return (search, at, rest) ->
                first.match(search, at, middle -> second.match(search, middle, rest));
    }

    static Node either(Node first, Node second) {
        return (search, at, rest) ->
                first.match(search, at, rest) || second.match(search, at, rest);
    }

    static Node capture(Node body, int group) {
        return (search, at, rest) ->
                body.match(
                        search,
                        at,
                        end -> {
                            int[] groups = search.groups;
                            int oldStart = groups[2 * group];
                            int oldEnd = groups[2 * group + 1];
                            groups[2 * group] = at;
                            groups[2 * group + 1] = end;
                            if (rest.test(end)) {
                                return true;
                            }
                            groups[2 * group] = oldStart;
                            groups[2 * group + 1] = oldEnd;
                            return false;
                        });
    }

    static Node backReference(int group, boolean ignoreCase) {
        return (search, at, rest) -> {
            int start = 2 * group < search.groups.length ? search.groups[2 * group] : -1;
            if (start < 0) {
                return false;
            }
            int length = search.groups[2 * group + 1] - start;
            return search.text.regionMatches(ignoreCase, at, search.text, start, length)
                    && rest.test(at + length);
        };
    }

    static Node atomic(Node body) {
        return (search, at, rest) -> {
            int[] first = new int[1];
            return body.match(
                            search,
                            at,
                            end -> {
                                first[0] = end;
                                return true;
                            })
                    && rest.test(first[0]);
        };
    }

    static Node lookAhead(Node body, boolean wanted) {
        return (search, at, rest) -> body.match(search, at, end -> true) == wanted && rest.test(at);
    }

    static Node lookBehind(Node body, boolean wanted) {
        return (search, at, rest) -> {
            boolean found = false;
            for (int start = at; start >= 0 && !found; start--) {
                found = body.match(search, start, end -> end == at);
            }
            return found == wanted && rest.test(at);
        };
    }

    static Node repeat(Node body, int min, int max, boolean greedy) {
        if (body instanceof Single single) {
            return (search, at, rest) ->
                    greedy
                            ? longestRun(single, min, max, search.text, at, rest)
                            : shortestRun(single, min, max, search.text, at, rest);
        }
        return (search, at, rest) -> rounds(body, min, max, greedy, search, at, rest);
    }

    private static boolean rounds(
            Node body, int min, int max, boolean greedy, Search search, int at, IntPredicate rest) {
        if (min <= 0 && !greedy && rest.test(at)) {
            return true;
        }
        // A round that matches nothing ends the loop.
        if (max > 0
                && body.match(
                        search,
                        at,
                        end ->
                                end == at
                                        ? rest.test(end)
                                        : rounds(
                                                body, min - 1, max - 1, greedy, search, end,
                                                rest))) {
            return true;
        }
        return min <= 0 && greedy && rest.test(at);
    }

    private static boolean longestRun(
            Single single, int min, int max, String text, int at, IntPredicate rest) {
        int count = 0;
        for (; count < max; count++) {
            int next = single.step(text, at);
            if (next < 0) {
                break;
            }
            at = next;
        }
        for (; count >= min; count--) {
            if (rest.test(at)) {
                return true;
            }
            if (count > 0) {
                at = text.offsetByCodePoints(at, -1);
            }
        }
        return false;
    }

    private static boolean shortestRun(
            Single single, int min, int max, String text, int at, IntPredicate rest) {
        for (int count = 0; count <= max && at >= 0; count++) {
            if (count >= min && rest.test(at)) {
                return true;
            }
            at = single.step(text, at);
        }
        return false;
    }
}
