package java.util.regex;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import jtvm.regex.Node;
import jtvm.regex.Parser;

/** A compiled regular expression. */
public final class Pattern implements Serializable {
    public static final int CASE_INSENSITIVE = 2;
    public static final int COMMENTS = 4;
    public static final int MULTILINE = 8;
    public static final int LITERAL = 16;
    public static final int DOTALL = 32;
    public static final int UNICODE_CASE = 64;
    final Node root;
    final int groupCount;
    final Map<String, Integer> groupNames;
    private final String source;
    private final int flags;

    private Pattern(String source, int flags) {
        Parser parser = new Parser(source, flags);
        root = parser.parse();
        groupCount = parser.groupCount;
        groupNames = parser.groupNames;
        this.source = source;
        this.flags = flags;
    }

    public static Pattern compile(String regex) {
        return new Pattern(regex, 0);
    }

    public static Pattern compile(String regex, int flags) {
        return new Pattern(regex, flags);
    }

    public static boolean matches(String regex, CharSequence text) {
        return compile(regex).matcher(text).matches();
    }

    public static String quote(String literal) {
        return "\\Q" + literal.replace("\\E", "\\E\\\\E\\Q") + "\\E";
    }

    public Matcher matcher(CharSequence text) {
        return new Matcher(this, text.toString());
    }

    public String pattern() {
        return source;
    }

    public int flags() {
        return flags;
    }

    @Override
    public String toString() {
        return source;
    }

    public Predicate<String> asPredicate() {
        return text -> matcher(text).find();
    }

    public Predicate<String> asMatchPredicate() {
        return text -> matcher(text).matches();
    }

    public Stream<String> splitAsStream(CharSequence text) {
        return Arrays.stream(split(text));
    }

    public String[] split(CharSequence text) {
        return split(text, 0);
    }

    public String[] split(CharSequence input, int limit) {
        return split(input, limit, false);
    }

    public String[] splitWithDelimiters(CharSequence input, int limit) {
        return split(input, limit, true);
    }

    public Map<String, Integer> namedGroups() {
        return Map.copyOf(groupNames);
    }

    private String[] split(CharSequence input, int limit, boolean keepsDelimiters) {
        String text = input.toString();
        List<String> parts = new ArrayList<>();
        Matcher matcher = matcher(text);
        int start = 0;
        int pieces = 1;
        while (pieces != limit && matcher.find()) {
            if (matcher.end() > 0) {
                parts.add(text.substring(start, matcher.start()));
                if (keepsDelimiters) {
                    parts.add(matcher.group());
                }
                pieces++;
                start = matcher.end();
            }
        }
        parts.add(text.substring(start));
        int count = parts.size();
        while (limit == 0 && start > 0 && count > 0 && parts.get(count - 1).isEmpty()) {
            count--;
        }
        return Arrays.copyOf(parts.toArray(), count, String[].class);
    }
}
