package java.util.regex;

import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import jtvm.regex.Search;
import jtvm.stream.Pipeline;

/** Searches a text for a pattern. */
public final class Matcher implements MatchResult {
    private final Pattern pattern;
    private String text;

    /** The groups of the last match, or null. */
    private int[] groups;

    private int searchFrom;
    private int appended;

    Matcher(Pattern pattern, String text) {
        this.pattern = pattern;
        this.text = text;
    }

    public Pattern pattern() {
        return pattern;
    }

    public Matcher reset() {
        groups = null;
        searchFrom = 0;
        appended = 0;
        return this;
    }

    public Matcher reset(CharSequence input) {
        text = input.toString();
        return reset();
    }

    public boolean matches() {
        return search(0, 0, true);
    }

    public boolean lookingAt() {
        return search(0, 0, false);
    }

    public boolean find() {
        return search(searchFrom, text.length(), false);
    }

    public boolean find(int from) {
        if (from < 0 || from > text.length()) {
            throw new IndexOutOfBoundsException("Illegal start index");
        }
        reset();
        return search(from, text.length(), false);
    }

    @Override
    public int groupCount() {
        return pattern.groupCount;
    }

    @Override
    public int start(int group) {
        return bound(group, 0, "No match available");
    }

    @Override
    public int end(int group) {
        return bound(group, 1, "No match available");
    }

    @Override
    public String group(int group) {
        return bound(group, 0, "No match found") < 0
                ? null
                : text.substring(start(group), end(group));
    }

    @Override
    public int start() {
        return start(0);
    }

    public int start(String name) {
        return start(numberOf(name));
    }

    @Override
    public int end() {
        return end(0);
    }

    public int end(String name) {
        return end(numberOf(name));
    }

    @Override
    public String group() {
        return group(0);
    }

    public String group(String name) {
        return group(numberOf(name));
    }

    @Override
    public Map<String, Integer> namedGroups() {
        return pattern.namedGroups();
    }

    @Override
    public boolean hasMatch() {
        return groups != null;
    }

    public MatchResult toMatchResult() {
        Matcher copy = new Matcher(pattern, text);
        copy.groups = groups;
        return copy;
    }

    public Stream<MatchResult> results() {
        return Pipeline.<MatchResult>inTurn(() -> find() ? toMatchResult() : null);
    }

    public Matcher appendReplacement(StringBuilder out, String replacement) {
        out.append(upToMatchEnd(replacement));
        return this;
    }

    public StringBuilder appendTail(StringBuilder out) {
        return out.append(text.substring(appended));
    }

    public Matcher appendReplacement(StringBuffer out, String replacement) {
        out.append(upToMatchEnd(replacement));
        return this;
    }

    public StringBuffer appendTail(StringBuffer out) {
        return out.append(text.substring(appended));
    }

    public String replaceAll(String replacement) {
        return replace(match -> replacement, true);
    }

    public String replaceAll(Function<MatchResult, String> replacer) {
        return replace(replacer, true);
    }

    public String replaceFirst(String replacement) {
        return replace(match -> replacement, false);
    }

    public String replaceFirst(Function<MatchResult, String> replacer) {
        return replace(replacer, false);
    }

    public static String quoteReplacement(String literal) {
        return literal.replace("\\", "\\\\").replace("$", "\\$");
    }

    private String replace(Function<MatchResult, String> replacer, boolean all) {
        StringBuilder out = new StringBuilder();
        reset();
        for (boolean found = find(); found; found = all && find()) {
            appendReplacement(out, replacer.apply(this));
        }
        return appendTail(out).toString();
    }

    private boolean search(int first, int last, boolean toEnd) {
        Search search = new Search(text, pattern.groupCount, groups == null ? first : groups[1]);
        for (int start = first; start <= last; start++) {
            if (search.matchAt(pattern.root, start, toEnd)) {
                groups = search.groups;
                searchFrom = groups[1] == start ? start + 1 : groups[1];
                return true;
            }
        }
        groups = null;
        return false;
    }

    private int bound(int group, int side, String complaint) {
        if (groups == null) {
            throw new IllegalStateException(complaint);
        }
        if (group < 0 || group > groupCount()) {
            throw new IndexOutOfBoundsException("No group " + group);
        }
        return groups[2 * group + side];
    }

    private int numberOf(String name) {
        Integer group = pattern.groupNames.get(name);
        if (group == null) {
            throw new IllegalArgumentException("No group with name <" + name + ">");
        }
        return group;
    }

    private String upToMatchEnd(String replacement) {
        StringBuilder out = new StringBuilder(text.substring(appended, start()));
        for (int i = 0; i < replacement.length(); ) {
            char c = replacement.charAt(i++);
            if (c == '$') {
                i = appendGroup(out, replacement, i);
            } else if (c != '\\') {
                out.append(c);
            } else if (i < replacement.length()) {
                out.append(replacement.charAt(i++));
            } else {
                throw new IllegalArgumentException("character to be escaped is missing");
            }
        }
        appended = end();
        return out.toString();
    }

    /** Appends the group that is named at this place of the replacement, and returns the place after its name. */
    private int appendGroup(StringBuilder out, String replacement, int at) {
        if (at == replacement.length()) {
            throw new IllegalArgumentException("Illegal group reference: group index is missing");
        }
        int group = Character.digit(replacement.charAt(at), 10);
        int end = at + 1;
        if (replacement.charAt(at) == '{' && replacement.indexOf('}', at) > 0) {
            end = replacement.indexOf('}', at) + 1;
            group = numberOf(replacement.substring(at + 1, end - 1));
        } else if (group < 0) {
            throw new IllegalArgumentException("Illegal group reference");
        } else {
            while (end < replacement.length()
                    && Character.isDigit(replacement.charAt(end))
                    && group * 10 + replacement.charAt(end) - '0' <= groupCount()) {
                group = group * 10 + replacement.charAt(end++) - '0';
            }
        }
        out.append(Objects.toString(group(group), ""));
        return end;
    }
}
