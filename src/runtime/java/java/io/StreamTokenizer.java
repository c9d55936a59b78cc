package java.io;

import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** Splits characters into words, numbers, quoted strings and single characters. */
public class StreamTokenizer {
    public static final int TT_EOF = -1;
    public static final int TT_EOL = '\n';
    public static final int TT_NUMBER = -2;
    public static final int TT_WORD = -3;

    private static final int NO_TOKEN = -4;
    private static final int NOTHING = -2;

    // The roles of a character, which add up.
    private static final int SPACE = 1;
    private static final int DIGIT = 2;
    private static final int LETTER = 4;
    private static final int QUOTE = 8;
    private static final int COMMENT = 16;

    public int ttype = NO_TOKEN;
    public String sval;
    public double nval;

    private final Reader in;
    private final int[] roles = new int[256];
    private int ahead = NOTHING;
    private int line = 1;
    private boolean afterReturn;
    private boolean pushedBack;
    private boolean lineEndsCount;
    private boolean lowerCase;
    private boolean blockComments;
    private boolean lineComments;

    public StreamTokenizer(Reader in) {
        this.in = Objects.requireNonNull(in);
        wordChars('a', 'z');
        wordChars('A', 'Z');
        wordChars(160, 255);
        whitespaceChars(0, ' ');
        commentChar('/');
        quoteChar('"');
        quoteChar('\'');
        parseNumbers();
    }

    @Deprecated
    public StreamTokenizer(InputStream in) {
        this(new InputStreamReader(in, StandardCharsets.ISO_8859_1));
    }

    public void resetSyntax() {
        ordinaryChars(0, 255);
    }

    public void wordChars(int low, int high) {
        assign(low, high, LETTER, true);
    }

    public void whitespaceChars(int low, int high) {
        assign(low, high, SPACE, false);
    }

    public void ordinaryChars(int low, int high) {
        assign(low, high, 0, false);
    }

    public void ordinaryChar(int c) {
        ordinaryChars(c, c);
    }

    public void commentChar(int c) {
        assign(c, c, COMMENT, false);
    }

    public void quoteChar(int c) {
        assign(c, c, QUOTE, false);
    }

    public void parseNumbers() {
        assign('0', '9', DIGIT, true);
        assign('-', '.', DIGIT, true);
    }

    public void eolIsSignificant(boolean flag) {
        lineEndsCount = flag;
    }

    public void slashStarComments(boolean flag) {
        blockComments = flag;
    }

    public void slashSlashComments(boolean flag) {
        lineComments = flag;
    }

    public void lowerCaseMode(boolean flag) {
        lowerCase = flag;
    }

    public void pushBack() {
        pushedBack = ttype != NO_TOKEN;
    }

    public int lineno() {
        return line;
    }

    public int nextToken() throws IOException {
        if (pushedBack) {
            pushedBack = false;
            return ttype;
        }
        sval = null;
        do {
            ttype = scan();
        } while (ttype == NO_TOKEN);
        return ttype;
    }

    @Override
    public String toString() {
        String token = switch (ttype) {
            case TT_EOF -> "EOF";
            case TT_EOL -> "EOL";
            case TT_WORD -> sval;
            case TT_NUMBER -> "n=" + nval;
            case NO_TOKEN -> "NOTHING";
            default -> is(ttype, QUOTE) ? sval : "'" + (char) ttype + "'";
        };
        return "Token[" + token + "], line " + line;
    }

    private void assign(int low, int high, int role, boolean adds) {
        for (int c = Math.max(low, 0); c <= Math.min(high, 255); c++) {
            roles[c] = adds ? roles[c] | role : role;
        }
    }

    private boolean is(int c, int role) {
        return c >= 0 && ((c < 256 ? roles[c] : LETTER) & role) != 0;
    }

    private int peek() throws IOException {
        if (ahead == NOTHING) {
            ahead = in.read();
        }
        return ahead;
    }

    private int take() throws IOException {
        int c = peek();
        ahead = NOTHING;
        return c;
    }

    private boolean atLineEnd() throws IOException {
        return peek() < 0 || peek() == '\n' || peek() == '\r';
    }

    /** Counts the line if this character ends one. */
    private boolean endsLine(int c) {
        boolean ends = c == '\r' || c == '\n' && !afterReturn;
        afterReturn = c == '\r';
        if (ends) {
            line++;
        }
        return ends;
    }

    private int scan() throws IOException {
        int c = take();
        if (is(c, SPACE)) {
            return endsLine(c) && lineEndsCount ? TT_EOL : NO_TOKEN;
        }
        afterReturn = false;
        if (is(c, DIGIT)) {
            return number(c);
        }
        if (is(c, LETTER)) {
            return word(c);
        }
        if (is(c, QUOTE)) {
            return quoted(c);
        }
        if (c == '/' && blockComments && peek() == '*') {
            take();
            int previous = 0;
            for (int next = take(); next >= 0 && (previous != '*' || next != '/'); next = take()) {
                endsLine(next);
                previous = next;
            }
            return NO_TOKEN;
        }
        if (is(c, COMMENT) || c == '/' && lineComments && peek() == '/') {
            while (!atLineEnd()) {
                take();
            }
            return NO_TOKEN;
        }
        return c;
    }

    private int number(int first) throws IOException {
        if (first == '-' && peek() != '.' && (peek() < '0' || peek() > '9')) {
            return first;
        }
        double digits = first >= '0' ? first - '0' : 0;
        double scale = 1;
        boolean inFraction = first == '.';
        while (peek() >= '0' && peek() <= '9' || peek() == '.' && !inFraction) {
            int c = take();
            if (c == '.') {
                inFraction = true;
            } else {
                digits = digits * 10 + (c - '0');
                scale *= inFraction ? 10 : 1;
            }
        }
        nval = (first == '-' ? -digits : digits) / scale;
        return TT_NUMBER;
    }

    private int word(int first) throws IOException {
        StringBuilder text = new StringBuilder().append((char) first);
        while (is(peek(), LETTER | DIGIT)) {
            text.append((char) take());
        }
        sval = lowerCase ? text.toString().toLowerCase() : text.toString();
        return TT_WORD;
    }

    private int quoted(int quote) throws IOException {
        StringBuilder text = new StringBuilder();
        while (!atLineEnd()) {
            int c = take();
            if (c == quote) {
                break;
            }
            text.append((char) (c == '\\' ? escaped() : c));
        }
        sval = text.toString();
        return quote;
    }

    private int escaped() throws IOException {
        int c = take();
        if (c < '0' || c > '7') {
            int known = "abfnrtv".indexOf(c);
            return known < 0 ? c : "\007\b\f\n\r\t\013".charAt(known);
        }
        int value = c - '0';
        for (int more = c <= '3' ? 2 : 1; more > 0 && peek() >= '0' && peek() <= '7'; more--) {
            value = value * 8 + take() - '0';
        }
        return value;
    }
}
