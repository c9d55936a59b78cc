package jtvm.regex;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import jtvm.lang.Refusals;

/** Compiles the syntax of java.util.regex into nodes. */
public final class Parser {
    /** The letters of inline flags, in the order of their bits. */
    private static final String FLAG_LETTERS = "dixm-su-U";

    private static final int END = -1;
    public final Map<String, Integer> groupNames = new HashMap<>();
    public int groupCount;
    private final String source;
    private final String pattern;
    private int flags;
    private int at;

    public Parser(String source, int flags) {
        this.source = source;
        this.flags = flags;
        pattern = has(Pattern.LITERAL) ? escapeAll(source) : expandQuotes(source);
    }

    public Node parse() {
        Node node = alternatives();
        if (peek() != END) {
            throw error("Unmatched closing ')'");
        }
        return node;
    }

    private Node alternatives() {
        Node first = sequence();
        return skip('|') ? Nodes.either(first, alternatives()) : first;
    }

    private Node sequence() {
        Node node = null;
        while (peek() != END && peek() != '|' && peek() != ')') {
            Node next = quantified(atom());
            node = node == null ? next : Nodes.sequence(node, next);
        }
        return node == null ? Nodes.empty() : node;
    }

    private Node quantified(Node body) {
        int min = 0;
        int max = Integer.MAX_VALUE;
        if (skip('?')) {
            max = 1;
        } else if (skip('+')) {
            min = 1;
        } else if (skip('{')) {
            min = number();
            if (!skip(',')) {
                max = min;
            } else if (peek() != '}' && peek() != END) {
                max = number();
            }
            if (!skip('}')) {
                throw errorAhead("Unclosed counted closure");
            }
            if (max < min) {
                throw error("Illegal repetition range");
            }
        } else if (!skip('*')) {
            return body;
        }
        return skip('+')
                ? Nodes.atomic(Nodes.repeat(body, min, max, true))
                : Nodes.repeat(body, min, max, !skip('?'));
    }

    private int number() {
        int start = at;
        while (Character.isDigit(peek())) {
            at++;
        }
        if (start == at) {
            throw errorAhead("Illegal repetition");
        }
        return Integer.parseInt(pattern.substring(start, at));
    }

    private Node atom() {
        int c = next();
        switch (c) {
            case '(':
                return group();
            case '[':
                return new Nodes.Single(bracket());
            case '\\':
                return escape();
            case '.':
                return new Nodes.Single(
                        has(Pattern.DOTALL) ? any -> true : any -> !CharSets.endsLine(any));
            case '^':
                return has(Pattern.MULTILINE)
                        ? Nodes.anchor(CharSets::atLineStart)
                        : Nodes.anchor((text, place) -> place == 0);
            case '$':
                return has(Pattern.MULTILINE)
                        ? Nodes.anchor(CharSets::atLineEnd)
                        : Nodes.anchor(CharSets::atLastLineEnd);
            case '*':
            case '+':
            case '?':
                throw error("Dangling meta character '" + (char) c + "'");
            case '{':
                throw errorAhead("Illegal repetition");
            default:
                return new Nodes.Single(range(c, c));
        }
    }

    private Node group() {
        if (!skip('?')) {
            return capture();
        }
        if (skip('>')) {
            return Nodes.atomic(groupBody(flags));
        }
        boolean behind = skip('<');
        if (peek() == '=' || peek() == '!') {
            boolean wanted = next() == '=';
            Node body = groupBody(flags);
            return behind ? Nodes.lookBehind(body, wanted) : Nodes.lookAhead(body, wanted);
        }
        if (behind) {
            groupNames.put(nameUpTo('>'), groupCount + 1);
            return capture();
        }
        int outer = flags;
        boolean setting = true;
        while (peek() != ':' && peek() != ')') {
            int letter = next();
            int bit = FLAG_LETTERS.indexOf(letter);
            if (letter == '-') {
                setting = false;
            } else if (bit < 0) {
                throw error("Unknown inline modifier");
            } else {
                flags = setting ? flags | 1 << bit : flags & ~(1 << bit);
            }
        }
        return next() == ':' ? groupBody(outer) : Nodes.empty();
    }

    private Node capture() {
        int group = ++groupCount;
        return Nodes.capture(groupBody(flags), group);
    }

    private Node groupBody(int outerFlags) {
        Node body = alternatives();
        if (!skip(')')) {
            throw errorAhead("Unclosed group");
        }
        flags = outerFlags;
        return body;
    }

    private Node escape() {
        int letter = next();
        if (letter >= '1' && letter <= '9') {
            // Further digits belong to the number as long as there is such a group.
            int number = letter - '0';
            while (peek() >= '0' && peek() <= '9' && number * 10 + peek() - '0' <= groupCount) {
                number = number * 10 + next() - '0';
            }
            return Nodes.backReference(number, has(Pattern.CASE_INSENSITIVE));
        }
        switch (letter) {
            case 'b':
                return Nodes.anchor(CharSets::atWordEdge);
            case 'B':
                return Nodes.anchor((text, place) -> !CharSets.atWordEdge(text, place));
            case 'A':
                return Nodes.anchor((text, place) -> place == 0);
            case 'z':
                return Nodes.anchor((text, place) -> place == text.length());
            case 'Z':
                return Nodes.anchor(CharSets::atLastLineEnd);
            case 'G':
                return (search, place, rest) -> place == search.previousEnd && rest.test(place);
            case 'R':
                return new Parser("\r\n|\\v", 0).parse();
            case 'k':
                Integer group = skip('<') ? groupNames.get(nameUpTo('>')) : null;
                if (group == null) {
                    throw error("named capturing group does not exist");
                }
                return Nodes.backReference(group, has(Pattern.CASE_INSENSITIVE));
            default:
                IntPredicate set = escapedSet(letter);
                if (set == null) {
                    int c = escapedChar(letter);
                    set = range(c, c);
                }
                return new Nodes.Single(set);
        }
    }

    private IntPredicate escapedSet(int letter) {
        if (letter != 'p' && letter != 'P') {
            return CharSets.escaped(letter);
        }
        String name = skip('{') ? nameUpTo('}') : String.valueOf((char) next());
        IntPredicate set = CharSets.named(name);
        if (set == null && (name.startsWith("I") || name.startsWith("java") || name.contains("="))) {
            throw Refusals.of("the character property " + name);
        }
        if (set == null) {
            throw error("Unknown character property name {" + name + "}");
        }
        return letter == 'p' ? set : set.negate();
    }

    private int escapedChar(int letter) {
        int control = "tnrfae".indexOf(letter);
        if (control >= 0) {
            return "\t\n\r\f\7\33".charAt(control);
        }
        switch (letter) {
            case END:
                throw errorAhead("Unexpected internal error");
            case '0':
                return digits(8, 3);
            case 'u':
                return digits(16, 4);
            case 'x':
                return skip('{') ? Integer.parseInt(nameUpTo('}'), 16) : digits(16, 2);
            case 'c':
                return next() ^ 64;
            default:
                if (letter < 128 && Character.isLetterOrDigit(letter)) {
                    throw error("Illegal/unsupported escape sequence");
                }
                return letter;
        }
    }

    private int digits(int radix, int most) {
        int value = 0;
        for (int i = 0; i < most && Character.digit(peek(), radix) >= 0; i++) {
            value = value * radix + Character.digit(next(), radix);
        }
        return value;
    }

    private IntPredicate bracket() {
        boolean negated = skip('^');
        IntPredicate set = members();
        next();
        return negated ? set.negate() : set;
    }

    private IntPredicate members() {
        IntPredicate set = member();
        while (peek() != ']') {
            if (pattern.startsWith("&&", at)) {
                at += 2;
                return set.and(members());
            }
            set = set.or(member());
        }
        return set;
    }

    private IntPredicate member() {
        int low = next();
        if (low == END) {
            throw error("Unclosed character class");
        }
        if (low == '[') {
            return bracket();
        }
        if (low == '\\') {
            int letter = next();
            IntPredicate set = escapedSet(letter);
            if (set != null) {
                return set;
            }
            low = escapedChar(letter);
        }
        if (pattern.startsWith("-]", at) || pattern.startsWith("-[", at) || !skip('-')) {
            return range(low, low);
        }
        int high = skip('\\') ? escapedChar(next()) : next();
        if (high < low) {
            throw error("Illegal character range");
        }
        return range(low, high);
    }

    private IntPredicate range(int low, int high) {
        IntPredicate exact = c -> c >= low && c <= high;
        if (!has(Pattern.CASE_INSENSITIVE)) {
            return exact;
        }
        boolean unicode = has(Pattern.UNICODE_CASE);
        return c ->
                exact.test(c)
                        || (unicode || c < 128)
                                && (exact.test(Character.toLowerCase(c))
                                        || exact.test(Character.toUpperCase(c)));
    }

    private String nameUpTo(char closer) {
        int end = pattern.indexOf(closer, at);
        if (end < 0) {
            throw errorAhead("Missing trailing '" + closer + "'");
        }
        String name = pattern.substring(at, end);
        at = end + 1;
        return name;
    }

    private boolean has(int flag) {
        return (flags & flag) != 0;
    }

    private int peek() {
        while (has(Pattern.COMMENTS)
                && at < pattern.length()
                && pattern.charAt(Math.max(at - 1, 0)) != '\\') {
            if (pattern.charAt(at) == '#') {
                at = (pattern + '\n').indexOf('\n', at);
            } else if (Character.isWhitespace(pattern.charAt(at))) {
                at++;
            } else {
                break;
            }
        }
        return at < pattern.length() ? pattern.codePointAt(at) : END;
    }

    private int next() {
        int c = peek();
        if (c != END) {
            at += Character.charCount(c);
        }
        return c;
    }

    private boolean skip(char expected) {
        boolean found = peek() == expected;
        if (found) {
            at++;
        }
        return found;
    }

    private PatternSyntaxException error(String description) {
        return new PatternSyntaxException(description, source, at - 1);
    }

    private PatternSyntaxException errorAhead(String description) {
        return new PatternSyntaxException(description, source, at);
    }

    private static String expandQuotes(String source) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < source.length(); ) {
            if (source.startsWith("\\Q", i)) {
                int end = (source + "\\E").indexOf("\\E", i + 2);
                text.append(escapeAll(source.substring(i + 2, end)));
                i = end + 2;
            } else {
                int end = Math.min(source.length(), i + (source.charAt(i) == '\\' ? 2 : 1));
                text.append(source, i, end);
                i = end;
            }
        }
        return text.toString();
    }

    private static String escapeAll(String literal) {
        StringBuilder text = new StringBuilder();
        for (char c : literal.toCharArray()) {
            text.append(c < 128 && !Character.isLetterOrDigit(c) ? "\\" : "").append(c);
        }
        return text.toString();
    }
}
