package java.lang;

import java.io.Serializable;
import java.io.UnsupportedEncodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jtvm.charset.Charsets;
import jtvm.lang.StringConstants;
import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.text.Printf;
import jtvm.vm.Unobserved;

/** An immutable sequence of UTF-16 code units. */
@Rules(is = Trait.VALUE, calls = {
    @Calls(to = {"valueOf", "format", "formatted"}, does = Effect.PRINTS),
    @Calls(to = "join", does = Effect.PRINTS_ELEMENTS),
    @Calls(to = {"getChars", "getBytes"}, does = Effect.WRITES_ARGUMENTS),
    @Calls(to = "*"),
})
@Unobserved
public final class String
        implements Serializable, Comparable<String>, CharSequence, StringConstants {

    final char[] value;

    /** Zero until it is computed. */
    private int hash;

    public String() {
        value = new char[0];
    }

    public String(String original) {
        value = original.value;
    }

    public String(char[] text) {
        value = text.clone();
    }

    public String(char[] text, int offset, int count) {
        if ((offset | count) < 0 || offset > text.length - count) {
            throw badSpan(offset, count, text.length);
        }
        char[] copy = new char[count];
        Vm.copy(text, offset, copy, 0, count);
        value = copy;
    }

    public String(int[] codePoints, int offset, int count) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < count; i++) {
            text.appendCodePoint(codePoints[offset + i]);
        }
        value = text.toString().value;
    }

    public String(byte[] bytes) {
        this(bytes, 0, bytes.length);
    }

    @Deprecated
    public String(byte[] lowBytes, int highByte, int offset, int count) {
        value = new String(lowBytes, offset, count, StandardCharsets.ISO_8859_1).toCharArray();
        for (int i = 0; i < count; i++) {
            value[i] |= (char) (highByte << 8);
        }
    }

    public String(byte[] bytes, Charset charset) {
        this(bytes, 0, bytes.length, charset);
    }

    public String(byte[] bytes, String encoding) throws UnsupportedEncodingException {
        this(bytes, Charsets.named(encoding));
    }

    public String(byte[] bytes, int offset, int count) {
        this(bytes, offset, count, Charset.defaultCharset());
    }

    public String(byte[] bytes, int offset, int count, String encoding) throws UnsupportedEncodingException {
        this(bytes, offset, count, Charsets.named(encoding));
    }

    public String(byte[] bytes, int offset, int count, Charset charset) {
        if ((offset | count) < 0 || offset > bytes.length - count) {
            throw badSpan(offset, count, bytes.length);
        }
        value = Charsets.decode(bytes, offset, count, charset);
    }

    public String(StringBuilder builder) {
        this(builder.toString());
    }

    public String(StringBuffer buffer) {
        this(buffer.toString());
    }

    /** Takes the array over. */
    String(char[] owned, Void noCopy) {
        value = owned;
    }

    @Override
    public int length() {
        return value.length;
    }

    @Override
    public boolean isEmpty() {
        return value.length == 0;
    }

    @Override
    public char charAt(int index) {
        char[] text = value;
        if (index < 0 || index >= text.length) {
            throw badIndex(index);
        }
        return text[index];
    }

    public int codePointAt(int index) {
        return Character.codePointAt(this, index);
    }

    public int codePointBefore(int index) {
        return Character.codePointBefore(this, index);
    }

    public int codePointCount(int begin, int end) {
        return Character.codePointCount(this, begin, end);
    }

    public int offsetByCodePoints(int index, int distance) {
        return Character.offsetByCodePoints(this, index, distance);
    }

    public void getChars(int begin, int end, char[] target, int offset) {
        checkRange(begin, end);
        Vm.copy(value, begin, target, offset, end - begin);
    }

    public char[] toCharArray() {
        return value.clone();
    }

    public byte[] getBytes() {
        return getBytes(Charset.defaultCharset());
    }

    public byte[] getBytes(Charset charset) {
        return Charsets.encode(this, charset);
    }

    public byte[] getBytes(String encoding) throws UnsupportedEncodingException {
        return getBytes(Charsets.named(encoding));
    }

    @Override
    public boolean equals(Object other) {
        if (this == other) {
            return true;
        }
        if (!(other instanceof String)) {
            return false;
        }
        char[] theirs = ((String) other).value;
        return theirs.length == value.length && Vm.mismatch(value, 0, theirs, 0, theirs.length) < 0;
    }

    @Override
    public int hashCode() {
        int known = hash;
        if (known == 0) {
            known = Vm.hash(value);
            hash = known;
        }
        return known;
    }

    public boolean contentEquals(CharSequence other) {
        return equals(other.toString());
    }

    public boolean contentEquals(StringBuffer other) {
        return equals(other.toString());
    }

    public boolean equalsIgnoreCase(String other) {
        return other != null && other.length() == length() && compareToIgnoreCase(other) == 0;
    }

    @Override
    public int compareTo(String other) {
        char[] theirs = other.value;
        int at = Vm.mismatch(value, 0, theirs, 0, Math.min(value.length, theirs.length));
        return at < 0 ? value.length - theirs.length : value[at] - theirs[at];
    }

    public int compareToIgnoreCase(String other) {
        for (int i = 0; i < Math.min(length(), other.length()); i++) {
            int difference = fold(value[i]) - fold(other.value[i]);
            if (difference != 0) {
                return difference;
            }
        }
        return length() - other.length();
    }

    public boolean regionMatches(int offset, String other, int otherOffset, int count) {
        return regionMatches(false, offset, other, otherOffset, count);
    }

    public boolean regionMatches(
            boolean ignoreCase, int offset, String other, int otherOffset, int count) {
        if ((offset | otherOffset) < 0
                || offset > (long) length() - count
                || otherOffset > (long) other.length() - count) {
            return false;
        }
        if (count <= 0) {
            return true;
        }
        return ignoreCase
                ? substring(offset, offset + count)
                        .equalsIgnoreCase(other.substring(otherOffset, otherOffset + count))
                : Vm.mismatch(value, offset, other.value, otherOffset, count) < 0;
    }

    public boolean startsWith(String prefix, int offset) {
        int count = prefix.value.length;
        return offset >= 0
                && offset <= value.length - count
                && Vm.mismatch(value, offset, prefix.value, 0, count) < 0;
    }

    public boolean startsWith(String prefix) {
        return startsWith(prefix, 0);
    }

    public boolean endsWith(String suffix) {
        return startsWith(suffix, length() - suffix.length());
    }

    public boolean contains(CharSequence part) {
        return indexOf(part.toString()) >= 0;
    }

    public int indexOf(int c) {
        return indexOf(c, 0);
    }

    public int indexOf(int c, int from) {
        if (c > Character.MAX_VALUE) {
            return Character.isValidCodePoint(c) ? indexOf(Character.toString(c), from) : -1;
        }
        char[] text = value;
        for (int i = Math.max(from, 0); i < text.length; i++) {
            if (text[i] == c) {
                return i;
            }
        }
        return -1;
    }

    public int indexOf(String part) {
        return Vm.indexOf(value, value.length, part.value, 0);
    }

    public int indexOf(String part, int from) {
        return Vm.indexOf(
                value, value.length, part.value, Math.max(0, Math.min(from, value.length)));
    }

    public int lastIndexOf(int c) {
        return lastIndexOf(c, length());
    }

    public int lastIndexOf(int c, int from) {
        return Character.isValidCodePoint(c) ? lastIndexOf(Character.toString(c), from) : -1;
    }

    public int lastIndexOf(String part) {
        return lastIndexOf(part, length());
    }

    public int lastIndexOf(String part, int from) {
        for (int i = Math.min(from, length() - part.length()); i >= 0; i--) {
            if (startsWith(part, i)) {
                return i;
            }
        }
        return -1;
    }

    public String substring(int begin) {
        return substring(begin, value.length);
    }

    public String substring(int begin, int end) {
        checkRange(begin, end);
        return end - begin == value.length
                ? this
                : begin == end ? "" : new String(value, begin, end - begin);
    }

    @Override
    public CharSequence subSequence(int begin, int end) {
        return substring(begin, end);
    }

    public String concat(String other) {
        char[] tail = other.value;
        if (tail.length == 0) {
            return this;
        }
        char[] joined = new char[value.length + tail.length];
        Vm.copy(value, 0, joined, 0, value.length);
        Vm.copy(tail, 0, joined, value.length, tail.length);
        return new String(joined, null);
    }

    public String repeat(int count) {
        if (count < 0) {
            throw new IllegalArgumentException("count is negative: " + count);
        }
        if (count == 1) {
            return this;
        }
        if (count == 0 || isEmpty()) {
            return "";
        }
        if ((long) count * value.length > Integer.MAX_VALUE) {
            throw new OutOfMemoryError("Required length exceeds implementation limit");
        }
        char[] text = Arrays.copyOf(value, value.length * count);
        for (long done = value.length; done < text.length; done *= 2) {
            Vm.copy(text, 0, text, (int) done, (int) Math.min(done, text.length - done));
        }
        return new String(text, null);
    }

    public String replace(char old, char replacement) {
        if (old == replacement || indexOf(old) < 0) {
            return this;
        }
        char[] text = value.clone();
        for (int i = 0; i < text.length; i++) {
            if (text[i] == old) {
                text[i] = replacement;
            }
        }
        return new String(text, null);
    }

    public String replace(CharSequence old, CharSequence replacement) {
        String target = old.toString();
        String substitute = replacement.toString();
        int found = indexOf(target);
        if (found < 0) {
            return this;
        }
        StringBuilder text = new StringBuilder();
        int copied = 0;
        while (found >= 0) {
            text.append(value, copied, found - copied).append(substitute);
            copied = found + target.length();
            found = found == length() ? -1 : indexOf(target, Math.max(copied, found + 1));
        }
        return text.append(value, copied, length() - copied).toString();
    }

    public boolean matches(String regex) {
        return Pattern.matches(regex, this);
    }

    public String replaceAll(String regex, String replacement) {
        return Pattern.compile(regex).matcher(this).replaceAll(replacement);
    }

    public String replaceFirst(String regex, String replacement) {
        return Pattern.compile(regex).matcher(this).replaceFirst(replacement);
    }

    public String[] split(String regex) {
        return split(regex, 0);
    }

    public String[] split(String regex, int limit) {
        boolean isLiteral = regex.length() == 1 && ".$|()[{^?*+\\".indexOf(regex.charAt(0)) < 0;
        if (isLiteral && limit == 0 && !Character.isSurrogate(regex.charAt(0))) {
            return splitAt(regex.charAt(0));
        }
        return Pattern.compile(regex).split(this, limit);
    }

    private String[] splitAt(char separator) {
        int end = value.length;
        while (end > 0 && value[end - 1] == separator) {
            end--;
        }
        int count = end > 0 || value.length == 0 ? 1 : 0;
        for (int i = 0; i < end; i++) {
            count += value[i] == separator ? 1 : 0;
        }
        String[] parts = new String[count];
        for (int part = 0, start = 0; part < count; start += parts[part++].length() + 1) {
            parts[part] = substring(start, part + 1 < count ? indexOf(separator, start) : end);
        }
        return parts;
    }

    public String toLowerCase() {
        return withCase(false);
    }

    public String toUpperCase() {
        return withCase(true);
    }

    public String toLowerCase(Locale locale) {
        noteRulesOfCase(locale);
        return withCase(false);
    }

    public String toUpperCase(Locale locale) {
        noteRulesOfCase(locale);
        return withCase(true);
    }

    public String trim() {
        int begin = 0;
        int end = value.length;
        while (begin < end && value[begin] <= ' ') {
            begin++;
        }
        while (begin < end && value[end - 1] <= ' ') {
            end--;
        }
        return substring(begin, end);
    }

    public String strip() {
        return stripLeading().stripTrailing();
    }

    public String stripLeading() {
        return substring(indentation());
    }

    public String stripTrailing() {
        int end = value.length;
        while (end > 0 && Character.isWhitespace(value[end - 1])) {
            end--;
        }
        return substring(0, end);
    }

    public boolean isBlank() {
        return indentation() == value.length;
    }

    public Stream<String> lines() {
        return TextLines.of(this).stream();
    }

    public String indent(int change) {
        return TextLines.indent(this, change);
    }

    public String stripIndent() {
        return TextLines.stripIndent(this);
    }

    public <R> R transform(Function<? super String, ? extends R> function) {
        return function.apply(this);
    }

    public String intern() {
        return Vm.intern(this);
    }

    @Override
    public String toString() {
        return this;
    }

    public String formatted(Object... arguments) {
        return format(this, arguments);
    }

    public static String format(String format, Object... arguments) {
        return format((Locale) null, format, arguments);
    }

    public static String format(Locale locale, String format, Object... arguments) {
        StringBuilder text = new StringBuilder();
        Printf.format(text, locale, format, arguments);
        return text.toString();
    }

    public static String join(CharSequence delimiter, CharSequence... parts) {
        return join(delimiter, Arrays.asList(parts));
    }

    public static String join(CharSequence delimiter, Iterable<? extends CharSequence> parts) {
        StringJoiner joiner = new StringJoiner(delimiter);
        for (CharSequence part : parts) {
            joiner.add(part);
        }
        return joiner.toString();
    }

    public static String valueOf(Object value) {
        return value == null ? "null" : value.toString();
    }

    public static String valueOf(boolean value) {
        return value ? "true" : "false";
    }

    public static String valueOf(char value) {
        return new String(new char[] {value}, null);
    }

    public static String valueOf(int value) {
        return valueOf((long) value);
    }

    public static String valueOf(long value) {
        char[] digits = new char[StringBuilder.LONGEST_NUMBER];
        return new String(digits, 0, Vm.putDecimal(digits, 0, value));
    }

    public static String valueOf(float value) {
        return Vm.floatToString(value);
    }

    public static String valueOf(double value) {
        return Vm.doubleToString(value);
    }

    public static String valueOf(char[] text) {
        return new String(text);
    }

    public static String valueOf(char[] text, int offset, int count) {
        return new String(text, offset, count);
    }

    public static String copyValueOf(char[] text) {
        return new String(text);
    }

    public static String copyValueOf(char[] text, int offset, int count) {
        return new String(text, offset, count);
    }

    public int indexOf(int c, int begin, int end) {
        int found = substring(begin, end).indexOf(c);
        return found < 0 ? -1 : begin + found;
    }

    public int indexOf(String part, int begin, int end) {
        checkRange(begin, end);
        return Vm.indexOf(value, end, part.value, begin);
    }

    public String[] splitWithDelimiters(String regex, int limit) {
        return Pattern.compile(regex).splitWithDelimiters(this, limit);
    }

    int indentation() {
        int count = 0;
        while (count < value.length && Character.isWhitespace(value[count])) {
            count++;
        }
        return count;
    }

    /** Three languages treat the letter i in their own way. */
    private void noteRulesOfCase(Locale locale) {
        String language = locale.getLanguage();
        if (language.equals("tr") || language.equals("az") || language.equals("lt")) {
            Vm.assume("nothing depends on how the locale " + locale + " changes the case of the letter i");
        }
    }

    private String withCase(boolean upper) {
        String changed = new String(Vm.changeCase(value, upper), null);
        return equals(changed) ? this : changed;
    }

    private static char fold(char c) {
        return Character.toLowerCase(Character.toUpperCase(c));
    }

    private void checkRange(int begin, int end) {
        if (begin < 0 || begin > end || end > value.length) {
            throw badRange("begin ", begin, end, value.length);
        }
    }

    /** Java words the message differently for a string that is not Latin-1. */
    private StringIndexOutOfBoundsException badIndex(int index) {
        for (char c : value) {
            if (c > 0xff) {
                return new StringIndexOutOfBoundsException(
                        "index " + index + ", length " + value.length);
            }
        }
        return new StringIndexOutOfBoundsException(index);
    }

    static StringIndexOutOfBoundsException badRange(String label, int begin, int end, int length) {
        return new StringIndexOutOfBoundsException(
                label + begin + ", end " + end + ", length " + length);
    }

    private static StringIndexOutOfBoundsException badSpan(int offset, int count, int length) {
        return new StringIndexOutOfBoundsException(
                "offset " + offset + ", count " + count + ", length " + length);
    }
}
