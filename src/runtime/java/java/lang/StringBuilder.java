package java.lang;

import java.io.Serializable;
import java.util.Arrays;
import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;

/** A sequence of characters that can be edited, by one thread at a time. */
@Rules(calls = {
    @Calls(to = {"length", "charAt", "indexOf", "lastIndexOf", "substring", "isEmpty"}, does = Effect.READS),
    @Calls(to = {"append", "insert", "repeat"}, does = {Effect.WRITES, Effect.PRINTS}),
    @Calls(to = {"<init>", "setLength", "setCharAt", "delete", "deleteCharAt", "replace", "reverse"},
        does = Effect.WRITES),
})
public final class StringBuilder
        implements Serializable, Comparable<StringBuilder>, CharSequence, Appendable {
    /** The length of Long.MIN_VALUE in decimal. */
    static final int LONGEST_NUMBER = 20;

    private char[] chars;
    private int length;

    public StringBuilder() {
        chars = new char[16];
    }

    public StringBuilder(int capacity) {
        chars = new char[capacity];
    }

    public StringBuilder(String text) {
        this(text.length() + 16);
        append(text);
    }

    public StringBuilder(CharSequence text) {
        this(text.toString());
    }

    @Override
    public int length() {
        return length;
    }

    public int capacity() {
        return chars.length;
    }

    public void ensureCapacity(int capacity) {
        if (capacity > chars.length) {
            grow(capacity);
        }
    }

    public void trimToSize() {
        chars = Arrays.copyOf(chars, length);
    }

    public void setLength(int newLength) {
        if (newLength < 0) {
            throw new StringIndexOutOfBoundsException(newLength);
        }
        ensureCapacity(newLength);
        for (int i = length; i < newLength; i++) {
            chars[i] = 0;
        }
        length = newLength;
    }

    @Override
    public char charAt(int index) {
        if (index < 0 || index >= length) {
            throw badIndex(index);
        }
        return chars[index];
    }

    public void setCharAt(int index, char c) {
        if (index < 0 || index >= length) {
            throw badIndex(index);
        }
        chars[index] = c;
    }

    public int codePointAt(int index) {
        return Character.codePointAt(this, index);
    }

    public void getChars(int start, int end, char[] target, int offset) {
        checkRange(start, end);
        Vm.copy(chars, start, target, offset, end - start);
    }

    @Override
    public StringBuilder append(char c) {
        int end = length;
        if (end == chars.length) {
            grow(end + 1);
        }
        chars[end] = c;
        length = end + 1;
        return this;
    }

    public StringBuilder append(String text) {
        char[] added = (text == null ? "null" : text).value;
        int start = length;
        int end = start + added.length;
        if (end > chars.length) {
            grow(end);
        }
        Vm.copy(added, 0, chars, start, added.length);
        length = end;
        return this;
    }

    public StringBuilder append(int value) {
        return append((long) value);
    }

    public StringBuilder append(long value) {
        if (chars.length - length < LONGEST_NUMBER) {
            return appendTightly(value);
        }
        length = Vm.putDecimal(chars, length, value);
        return this;
    }

    public StringBuilder append(char[] text) {
        return append(text, 0, text.length);
    }

    public StringBuilder append(char[] text, int offset, int count) {
        int start = length;
        ensureCapacity(start + count);
        Vm.copy(text, offset, chars, start, count);
        length = start + count;
        return this;
    }

    @Override
    public StringBuilder append(CharSequence text, int start, int end) {
        return append(String.valueOf(text).substring(start, end));
    }

    public StringBuilder append(Object value) {
        return append(String.valueOf(value));
    }

    @Override
    public StringBuilder append(CharSequence value) {
        return value instanceof StringBuffer buffer ? append(buffer) : append(String.valueOf(value));
    }

    /** The buffer is locked once for its length and again for its text, so it may change in between. */
    public StringBuilder append(StringBuffer value) {
        if (value == null) {
            return append("null");
        }
        int count = value.length();
        String text = value.toString();
        if (text.length() > count) {
            Vm.assume("a StringBuffer that grows while it is appended fits into the room that was made for it");
        }
        int end = length + count;
        append(text);
        setLength(end);
        return this;
    }

    public StringBuilder append(boolean value) {
        return append(String.valueOf(value));
    }

    public StringBuilder append(float value) {
        return append(String.valueOf(value));
    }

    public StringBuilder append(double value) {
        return append(String.valueOf(value));
    }

    public StringBuilder appendCodePoint(int codePoint) {
        return append(Character.toChars(codePoint));
    }

    public StringBuilder insert(int offset, String text) {
        if (offset < 0 || offset > length) {
            throw new StringIndexOutOfBoundsException("offset " + offset + ", length " + length);
        }
        return replace(offset, offset, text == null ? "null" : text);
    }

    public StringBuilder insert(int offset, Object value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuilder insert(int offset, CharSequence value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuilder insert(int offset, char[] value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuilder insert(int offset, boolean value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuilder insert(int offset, char value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuilder insert(int offset, int value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuilder insert(int offset, long value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuilder insert(int offset, float value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuilder insert(int offset, double value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuilder delete(int start, int end) {
        return replace(start, end, "");
    }

    public StringBuilder deleteCharAt(int index) {
        charAt(index);
        return replace(index, index + 1, "");
    }

    public StringBuilder replace(int start, int end, String text) {
        int stop = Math.min(end, length);
        checkRange(start, stop);
        int count = text.length();
        int newLength = length - (stop - start) + count;
        ensureCapacity(newLength);
        Vm.copy(chars, stop, chars, start + count, length - stop);
        Vm.copy(text.value, 0, chars, start, count);
        length = newLength;
        return this;
    }

    public StringBuilder reverse() {
        for (int i = 0; i < length / 2; i++) {
            swap(i, length - 1 - i);
        }
        // A surrogate pair keeps its order.
        for (int i = 0; i + 1 < length; i++) {
            if (Character.isSurrogatePair(chars[i + 1], chars[i])) {
                swap(i, i + 1);
                i++;
            }
        }
        return this;
    }

    public int indexOf(String part) {
        return indexOf(part, 0);
    }

    public int indexOf(String part, int from) {
        return Vm.indexOf(chars, length, part.value, Math.max(0, Math.min(from, length)));
    }

    public int lastIndexOf(String part) {
        return lastIndexOf(part, length);
    }

    public int lastIndexOf(String part, int from) {
        return toString().lastIndexOf(part, from);
    }

    public String substring(int start) {
        return substring(start, length);
    }

    public String substring(int start, int end) {
        checkRange(start, end);
        return new String(chars, start, end - start);
    }

    @Override
    public CharSequence subSequence(int start, int end) {
        return substring(start, end);
    }

    @Override
    public int compareTo(StringBuilder other) {
        return toString().compareTo(other.toString());
    }

    @Override
    public String toString() {
        char[] text = new char[length];
        Vm.copy(chars, 0, text, 0, text.length);
        return new String(text, null);
    }

    public StringBuilder insert(int index, char[] text, int offset, int length) {
        return insert(index, new String(text, offset, length));
    }

    public StringBuilder repeat(int codePoint, int count) {
        return repeat(Character.toString(codePoint), count);
    }

    public StringBuilder repeat(CharSequence text, int count) {
        return append(String.valueOf(text).repeat(count));
    }

    /** Does not grow the array beyond what the digits need, since capacity() shows it. */
    private StringBuilder appendTightly(long value) {
        char[] digits = new char[LONGEST_NUMBER];
        return append(digits, 0, Vm.putDecimal(digits, 0, value));
    }

    private void grow(int capacity) {
        char[] old = chars;
        char[] larger = new char[Math.max(capacity, old.length * 2 + 2)];
        Vm.copy(old, 0, larger, 0, old.length);
        chars = larger;
    }

    private void swap(int i, int j) {
        char moved = chars[i];
        chars[i] = chars[j];
        chars[j] = moved;
    }

    private void checkRange(int start, int end) {
        if (start < 0 || start > end || end > length) {
            throw String.badRange("start ", start, end, length);
        }
    }

    private StringIndexOutOfBoundsException badIndex(int index) {
        return new StringIndexOutOfBoundsException("index " + index + ", length " + length);
    }
}
