package jtvm.regex;

import java.util.function.IntPredicate;

/** The predefined classes of characters, and the anchors that depend on them. */
final class CharSets {
    private static final String CATEGORIES =
            "CnLuLlLtLmLoMnMeMcNdNlNoZsZlZpCcCf--CoCsPdPsPePcPoSmScSkSoPiPf";

    private CharSets() {}

    /** The class of an escape such as \d, or null. */
    static IntPredicate escaped(int letter) {
        switch (letter) {
            case 'd':
                return ranges("09");
            case 's':
                return ranges("\t\r  ");
            case 'w':
                return ranges("azAZ09__");
            case 'h':
                return c -> c == '\t' || Character.getType(c) == Character.SPACE_SEPARATOR;
            case 'v':
                return c -> c >= '\n' && c <= '\r' || endsLine(c);
            case 'D':
            case 'S':
            case 'W':
            case 'H':
            case 'V':
                return escaped(Character.toLowerCase(letter)).negate();
            default:
                return null;
        }
    }

    /** The class of \p{name}, or null. */
    static IntPredicate named(String name) {
        switch (name) {
            case "Lower":
                return ranges("az");
            case "Upper":
                return ranges("AZ");
            case "Alpha":
                return ranges("azAZ");
            case "Digit":
                return ranges("09");
            case "Alnum":
                return ranges("azAZ09");
            case "XDigit":
                return ranges("09afAF");
            case "Blank":
                return ranges("\t\t  ");
            case "Space":
                return ranges("\t\r  ");
            case "ASCII":
                return ranges("\0\177");
            case "Cntrl":
                return ranges("\0\37\177\177");
            case "Punct":
                return ranges("!/:@[`{~");
            case "Graph":
                return ranges("!~");
            case "Print":
                return ranges(" ~");
            case "InBasicLatin":
                return ranges("\0\177");
            case "InCombiningDiacriticalMarks":
                return ranges("\u0300\u036f");
            case "IsAlphabetic":
                return c -> Character.isAlphabetic(c);
            case "IsLetter":
                return c -> Character.isLetter(c);
            case "IsDigit":
                return c -> Character.isDigit(c);
            case "javaLowerCase":
                return c -> Character.isLowerCase(c);
            case "javaUpperCase":
                return c -> Character.isUpperCase(c);
            case "javaWhitespace":
                return c -> Character.isWhitespace(c);
            default:
                return category(name.startsWith("Is") ? name.substring(2) : name);
        }
    }

    static boolean endsLine(int c) {
        return c == '\n' || c == '\r' || c == 0x85 || c == 0x2028 || c == 0x2029;
    }

    static boolean atWordEdge(String text, int at) {
        return inWord(text, at - 1) != inWord(text, at);
    }

    static boolean atLineStart(String text, int at) {
        return at < text.length()
                && (at == 0 || endsLine(text.charAt(at - 1)) && !text.startsWith("\r\n", at - 1));
    }

    static boolean atLineEnd(String text, int at) {
        return at == text.length() || endsLine(text.charAt(at)) && !text.startsWith("\r\n", at - 1);
    }

    static boolean atLastLineEnd(String text, int at) {
        return atLineEnd(text, at) && text.length() - at <= (text.startsWith("\r\n", at) ? 2 : 1);
    }

    private static boolean inWord(String text, int at) {
        return at >= 0
                && at < text.length()
                && (text.charAt(at) == '_' || Character.isLetterOrDigit(text.charAt(at)));
    }

    private static IntPredicate category(String name) {
        int index = CATEGORIES.indexOf(name);
        return name.isEmpty() || name.length() > 2 || index % 2 != 0
                ? null
                : c -> CATEGORIES.startsWith(name, 2 * Character.getType(c));
    }

    private static IntPredicate ranges(String bounds) {
        return c -> {
            for (int i = 0; i < bounds.length(); i += 2) {
                if (c >= bounds.charAt(i) && c <= bounds.charAt(i + 1)) {
                    return true;
                }
            }
            return false;
        };
    }
}
