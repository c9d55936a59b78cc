package jtvm.regex;

import java.util.Arrays;

/** The state of one search for a pattern in a text. */
public final class Search {
    public final String text;

    /** The start and end of each group, or -1. */
    public final int[] groups;

    final int previousEnd;

    public Search(String text, int groupCount, int previousEnd) {
        this.previousEnd = previousEnd;
        this.text = text;
        groups = new int[2 * groupCount + 2];
        Arrays.fill(groups, -1);
    }

    public boolean matchAt(Node pattern, int start, boolean toEnd) {
        return pattern.match(
                this,
                start,
                end -> {
                    if (toEnd && end != text.length()) {
                        return false;
                    }
                    groups[0] = start;
                    groups[1] = end;
                    return true;
                });
    }
}
