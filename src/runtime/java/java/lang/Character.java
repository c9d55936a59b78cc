package java.lang;

import java.io.Serializable;
import java.util.Objects;
import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.rules.Trait;

/** A char as an object, and the classes of characters. */
@Rules(is = Trait.VALUE, calls = {
    @Calls(to = "toChars", does = Effect.WRITES_ARGUMENTS),
    @Calls(to = "*"),
})
public final class Character implements Serializable, Comparable<Character> {
    public static final char MIN_VALUE = 0;
    public static final char MAX_VALUE = 0xffff;
    public static final int MIN_RADIX = 2;
    public static final int MAX_RADIX = 36;
    public static final int SIZE = 16;
    public static final int BYTES = 2;
    public static final char MIN_SURROGATE = 0xd800;
    public static final char MIN_HIGH_SURROGATE = 0xd800;
    public static final char MAX_HIGH_SURROGATE = 0xdbff;
    public static final char MIN_LOW_SURROGATE = 0xdc00;
    public static final char MAX_LOW_SURROGATE = 0xdfff;
    public static final char MAX_SURROGATE = 0xdfff;
    public static final int MIN_CODE_POINT = 0;
    public static final int MIN_SUPPLEMENTARY_CODE_POINT = 0x10000;
    public static final int MAX_CODE_POINT = 0x10ffff;
    public static final byte UNASSIGNED = 0;
    public static final byte UPPERCASE_LETTER = 1;
    public static final byte LOWERCASE_LETTER = 2;
    public static final byte TITLECASE_LETTER = 3;
    public static final byte MODIFIER_LETTER = 4;
    public static final byte OTHER_LETTER = 5;
    public static final byte NON_SPACING_MARK = 6;
    public static final byte DECIMAL_DIGIT_NUMBER = 9;
    public static final byte LETTER_NUMBER = 10;
    public static final byte SPACE_SEPARATOR = 12;
    public static final byte LINE_SEPARATOR = 13;
    public static final byte PARAGRAPH_SEPARATOR = 14;
    public static final byte CONTROL = 15;
    public static final byte FORMAT = 16;
    public static final byte DASH_PUNCTUATION = 20;
    public static final byte CONNECTOR_PUNCTUATION = 23;
    public static final byte OTHER_PUNCTUATION = 24;
    public static final byte MATH_SYMBOL = 25;
    public static final byte CURRENCY_SYMBOL = 26;
    public static final byte OTHER_SYMBOL = 28;
    public static final Class<Character> TYPE = (Class<Character>) Vm.primitiveClass("char");
    private final char value;

    public Character(char value) {
        this.value = value;
    }

    public static Character valueOf(char value) {
        return value < 128 ? Ascii.BOXES[value] : new Character(value);
    }

    public char charValue() {
        return value;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Character that && that.value == value;
    }

    @Override
    public int hashCode() {
        return value;
    }

    @Override
    public int compareTo(Character other) {
        return value - other.value;
    }

    @Override
    public String toString() {
        return String.valueOf(value);
    }

    public static int hashCode(char value) {
        return value;
    }

    public static int compare(char a, char b) {
        return a - b;
    }

    public static String toString(char value) {
        return String.valueOf(value);
    }

    public static String toString(int codePoint) {
        return new String(toChars(codePoint), null);
    }

    public static int getType(int c) {
        return isValidCodePoint(c) ? Vm.characterType(c) : UNASSIGNED;
    }

    public static boolean isDigit(int c) {
        return c < 128 ? c >= '0' && c <= '9' : getType(c) == DECIMAL_DIGIT_NUMBER;
    }

    public static boolean isLetter(int c) {
        return c < 128
                ? (c | 32) >= 'a' && (c | 32) <= 'z'
                : hasType(c, UPPERCASE_LETTER, OTHER_LETTER);
    }

    public static boolean isLetterOrDigit(int c) {
        return isLetter(c) || isDigit(c);
    }

    public static boolean isAlphabetic(int c) {
        return isLetter(c) || getType(c) == LETTER_NUMBER;
    }

    public static boolean isUpperCase(int c) {
        return c < 128 ? c >= 'A' && c <= 'Z' : getType(c) == UPPERCASE_LETTER;
    }

    public static boolean isLowerCase(int c) {
        return c < 128 ? c >= 'a' && c <= 'z' : getType(c) == LOWERCASE_LETTER;
    }

    public static boolean isSpaceChar(int c) {
        return hasType(c, SPACE_SEPARATOR, PARAGRAPH_SEPARATOR);
    }

    public static boolean isWhitespace(int c) {
        return c < 128
                ? c >= '\t' && c <= '\r' || c >= 0x1c && c <= ' '
                : isSpaceChar(c) && c != 0xa0 && c != 0x2007 && c != 0x202f;
    }

    public static boolean isISOControl(int c) {
        return getType(c) == CONTROL;
    }

    public static boolean isDefined(int c) {
        return getType(c) != UNASSIGNED;
    }

    public static boolean isJavaIdentifierStart(int c) {
        return isAlphabetic(c)
                || getType(c) == CURRENCY_SYMBOL
                || getType(c) == CONNECTOR_PUNCTUATION;
    }

    public static boolean isJavaIdentifierPart(int c) {
        return isJavaIdentifierStart(c) || isDigit(c) || getType(c) == NON_SPACING_MARK;
    }

    public static int toUpperCase(int c) {
        return c >= 128 ? withCase(c, true) : c >= 'a' && c <= 'z' ? c - 32 : c;
    }

    public static int toLowerCase(int c) {
        return c >= 128 ? withCase(c, false) : c >= 'A' && c <= 'Z' ? c + 32 : c;
    }

    public static int getNumericValue(int c) {
        return digit(c, MAX_RADIX);
    }

    public static int digit(int c, int radix) {
        int digit =
                c >= '0' && c <= '9'
                        ? c - '0'
                        : c >= 128 ? foreignDigit(c) : isLetter(c) ? (c | 32) - 'a' + 10 : -1;
        return digit < radix && radix >= MIN_RADIX && radix <= MAX_RADIX ? digit : -1;
    }

    public static char forDigit(int digit, int radix) {
        if (digit < 0 || digit >= radix || radix < MIN_RADIX || radix > MAX_RADIX) {
            return 0;
        }
        return (char) (digit < 10 ? '0' + digit : 'a' + digit - 10);
    }

    public static boolean isDigit(char c) {
        return isDigit((int) c);
    }

    public static boolean isLetter(char c) {
        return isLetter((int) c);
    }

    public static boolean isLetterOrDigit(char c) {
        return isLetterOrDigit((int) c);
    }

    public static boolean isUpperCase(char c) {
        return isUpperCase((int) c);
    }

    public static boolean isLowerCase(char c) {
        return isLowerCase((int) c);
    }

    public static boolean isSpaceChar(char c) {
        return isSpaceChar((int) c);
    }

    public static boolean isWhitespace(char c) {
        return isWhitespace((int) c);
    }

    public static boolean isISOControl(char c) {
        return isISOControl((int) c);
    }

    public static boolean isDefined(char c) {
        return isDefined((int) c);
    }

    public static boolean isJavaIdentifierStart(char c) {
        return isJavaIdentifierStart((int) c);
    }

    public static boolean isJavaIdentifierPart(char c) {
        return isJavaIdentifierPart((int) c);
    }

    public static char toUpperCase(char c) {
        return (char) toUpperCase((int) c);
    }

    public static char toLowerCase(char c) {
        return (char) toLowerCase((int) c);
    }

    public static int getType(char c) {
        return getType((int) c);
    }

    public static int getNumericValue(char c) {
        return getNumericValue((int) c);
    }

    public static int digit(char c, int radix) {
        return digit((int) c, radix);
    }

    public static boolean isValidCodePoint(int c) {
        return c >= 0 && c <= MAX_CODE_POINT;
    }

    public static boolean isBmpCodePoint(int c) {
        return c >>> 16 == 0;
    }

    public static boolean isSupplementaryCodePoint(int c) {
        return c > MAX_VALUE && c <= MAX_CODE_POINT;
    }

    public static boolean isSurrogate(char c) {
        return c >= MIN_SURROGATE && c <= MAX_SURROGATE;
    }

    public static boolean isHighSurrogate(char c) {
        return c >= MIN_HIGH_SURROGATE && c <= MAX_HIGH_SURROGATE;
    }

    public static boolean isLowSurrogate(char c) {
        return c >= MIN_LOW_SURROGATE && c <= MAX_LOW_SURROGATE;
    }

    public static boolean isSurrogatePair(char high, char low) {
        return isHighSurrogate(high) && isLowSurrogate(low);
    }

    public static int charCount(int c) {
        return c > MAX_VALUE ? 2 : 1;
    }

    public static int toCodePoint(char high, char low) {
        return MIN_SUPPLEMENTARY_CODE_POINT
                + (high - MIN_HIGH_SURROGATE << 10)
                + low
                - MIN_LOW_SURROGATE;
    }

    public static char highSurrogate(int c) {
        return (char) (MIN_HIGH_SURROGATE + (c - MIN_SUPPLEMENTARY_CODE_POINT >> 10));
    }

    public static char lowSurrogate(int c) {
        return (char) (MIN_LOW_SURROGATE + (c & 0x3ff));
    }

    public static char[] toChars(int c) {
        if (!isValidCodePoint(c)) {
            throw new IllegalArgumentException(
                    String.format("Not a valid Unicode code point: 0x%X", c));
        }
        return c > MAX_VALUE
                ? new char[] {highSurrogate(c), lowSurrogate(c)}
                : new char[] {(char) c};
    }

    public static int toChars(int c, char[] target, int offset) {
        char[] units = toChars(c);
        Vm.copy(units, 0, target, offset, units.length);
        return units.length;
    }

    public static int codePointAt(CharSequence text, int index) {
        char c = text.charAt(index);
        return isHighSurrogate(c)
                        && index + 1 < text.length()
                        && isLowSurrogate(text.charAt(index + 1))
                ? toCodePoint(c, text.charAt(index + 1))
                : c;
    }

    public static int codePointAt(char[] text, int index) {
        return codePointAt(new String(text, index, Math.min(2, text.length - index)), 0);
    }

    public static int codePointBefore(CharSequence text, int index) {
        char c = text.charAt(index - 1);
        return index > 1 && isSurrogatePair(text.charAt(index - 2), c)
                ? toCodePoint(text.charAt(index - 2), c)
                : c;
    }

    public static int codePointCount(CharSequence text, int begin, int end) {
        Objects.checkFromToIndex(begin, end, text.length());
        int count = 0;
        for (int i = begin; i < end; i += charCount(codePointAt(text, i))) {
            count++;
        }
        return count;
    }

    public static int offsetByCodePoints(CharSequence text, int index, int distance) {
        for (; distance > 0; distance--) {
            index += charCount(codePointAt(text, index));
        }
        for (; distance < 0; distance++) {
            index -= charCount(codePointBefore(text, index));
        }
        return index;
    }

    public static char reverseBytes(char c) {
        return (char) (c << 8 | c >> 8);
    }

    public static boolean isTitleCase(char c) {
        return isTitleCase((int) c);
    }

    public static boolean isTitleCase(int point) {
        return getType(point) == TITLECASE_LETTER;
    }

    public static char toTitleCase(char c) {
        return (char) toTitleCase((int) c);
    }

    public static int toTitleCase(int point) {
        // The Latin digraphs come in threes, with the title case in the middle. Georgian titles are not in capitals.
        for (int title : new int[] {0x1c5, 0x1c8, 0x1cb, 0x1f2}) {
            if (Math.abs(point - title) <= 1) {
                return title;
            }
        }
        return point >= 0x10d0 && point <= 0x10ff ? point : toUpperCase(point);
    }

    public static boolean isIdentifierIgnorable(char c) {
        return isIdentifierIgnorable((int) c);
    }

    public static boolean isIdentifierIgnorable(int point) {
        return getType(point) == FORMAT || getType(point) == CONTROL && !isWhitespace(point);
    }

    public static boolean isEmoji(int codePoint) {
        return Emoji.has(Emoji.EMOJI, codePoint);
    }

    public static boolean isEmojiPresentation(int codePoint) {
        return Emoji.has(Emoji.PRESENTATION, codePoint);
    }

    public static boolean isEmojiModifier(int codePoint) {
        return Emoji.has(Emoji.MODIFIER, codePoint);
    }

    public static boolean isEmojiModifierBase(int codePoint) {
        return Emoji.has(Emoji.MODIFIER_BASE, codePoint);
    }

    public static boolean isEmojiComponent(int codePoint) {
        return Emoji.has(Emoji.COMPONENT, codePoint);
    }

    public static boolean isExtendedPictographic(int codePoint) {
        return Emoji.has(Emoji.PICTOGRAPHIC, codePoint);
    }

    private static boolean hasType(int c, int first, int last) {
        int type = getType(c);
        return type >= first && type <= last;
    }

    /** A character whose other case is several characters stays as it is. */
    private static int withCase(int c, boolean upper) {
        if (!isValidCodePoint(c)) {
            return c;
        }
        String changed = new String(Vm.changeCase(toChars(c), upper), null);
        return changed.length() == charCount(c) ? changed.codePointAt(0) : c;
    }

    /** Unicode lays out the digits of each script in runs of ten, from zero. */
    private static int foreignDigit(int c) {
        int run = 0;
        while (isDigit(c - run)) {
            run++;
        }
        return (run - 1) % 10;
    }

    private static final class Ascii {
        static final Character[] BOXES = new Character[128];

        static {
            for (char c = 0; c < BOXES.length; c++) {
                BOXES[c] = new Character(c);
            }
        }
    }
}
