package java.lang;

import java.io.Serializable;

/** A StringBuilder whose methods are synchronized. */
public final class StringBuffer
        implements Serializable, Comparable<StringBuffer>, CharSequence, Appendable {
    private final StringBuilder builder;

    public StringBuffer() {
        builder = new StringBuilder();
    }

    public StringBuffer(int capacity) {
        builder = new StringBuilder(capacity);
    }

    public StringBuffer(String text) {
        builder = new StringBuilder(text);
    }

    public StringBuffer(CharSequence text) {
        builder = new StringBuilder(text);
    }

    @Override
    public synchronized int length() {
        return builder.length();
    }

    public synchronized int capacity() {
        return builder.capacity();
    }

    @Override
    public synchronized char charAt(int index) {
        return builder.charAt(index);
    }

    public synchronized int codePointAt(int index) {
        return builder.codePointAt(index);
    }

    public synchronized int indexOf(String part) {
        return builder.indexOf(part);
    }

    public synchronized int indexOf(String part, int from) {
        return builder.indexOf(part, from);
    }

    public synchronized int lastIndexOf(String part) {
        return builder.lastIndexOf(part);
    }

    public synchronized int lastIndexOf(String part, int from) {
        return builder.lastIndexOf(part, from);
    }

    public synchronized String substring(int start) {
        return builder.substring(start);
    }

    public synchronized String substring(int start, int end) {
        return builder.substring(start, end);
    }

    @Override
    public synchronized CharSequence subSequence(int start, int end) {
        return builder.subSequence(start, end);
    }

    @Override
    public synchronized String toString() {
        return builder.toString();
    }

    public synchronized void ensureCapacity(int capacity) {
        builder.ensureCapacity(capacity);
    }

    public synchronized void trimToSize() {
        builder.trimToSize();
    }

    public synchronized void setLength(int length) {
        builder.setLength(length);
    }

    public synchronized void setCharAt(int index, char c) {
        builder.setCharAt(index, c);
    }

    public synchronized void getChars(int start, int end, char[] target, int offset) {
        builder.getChars(start, end, target, offset);
    }

    public synchronized StringBuffer append(String text) {
        builder.append(text);
        return this;
    }

    public synchronized StringBuffer append(char[] text, int offset, int count) {
        builder.append(text, offset, count);
        return this;
    }

    @Override
    public synchronized StringBuffer append(CharSequence text, int start, int end) {
        builder.append(text, start, end);
        return this;
    }

    public synchronized StringBuffer appendCodePoint(int codePoint) {
        builder.appendCodePoint(codePoint);
        return this;
    }

    public synchronized StringBuffer insert(int offset, String text) {
        builder.insert(offset, text);
        return this;
    }

    public synchronized StringBuffer delete(int start, int end) {
        builder.delete(start, end);
        return this;
    }

    public synchronized StringBuffer deleteCharAt(int index) {
        builder.deleteCharAt(index);
        return this;
    }

    public synchronized StringBuffer replace(int start, int end, String text) {
        builder.replace(start, end, text);
        return this;
    }

    public synchronized StringBuffer reverse() {
        builder.reverse();
        return this;
    }

    public synchronized StringBuffer append(StringBuffer other) {
        return append((CharSequence) other);
    }

    public synchronized StringBuffer append(Object value) {
        return append(String.valueOf(value));
    }

    public synchronized StringBuffer insert(int offset, Object value) {
        return insert(offset, String.valueOf(value));
    }

    public synchronized StringBuffer append(CharSequence value) {
        builder.append(value);
        return this;
    }

    public StringBuffer insert(int offset, CharSequence value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuffer append(char[] value) {
        return append(String.valueOf(value));
    }

    public StringBuffer insert(int offset, char[] value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuffer append(boolean value) {
        return append(String.valueOf(value));
    }

    public StringBuffer insert(int offset, boolean value) {
        return insert(offset, String.valueOf(value));
    }

    @Override
    public StringBuffer append(char value) {
        return append(String.valueOf(value));
    }

    public StringBuffer insert(int offset, char value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuffer append(int value) {
        return append(String.valueOf(value));
    }

    public StringBuffer insert(int offset, int value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuffer append(long value) {
        return append(String.valueOf(value));
    }

    public StringBuffer insert(int offset, long value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuffer append(float value) {
        return append(String.valueOf(value));
    }

    public StringBuffer insert(int offset, float value) {
        return insert(offset, String.valueOf(value));
    }

    public StringBuffer append(double value) {
        return append(String.valueOf(value));
    }

    public StringBuffer insert(int offset, double value) {
        return insert(offset, String.valueOf(value));
    }

    @Override
    public synchronized int compareTo(StringBuffer other) {
        return builder.compareTo(other.builder);
    }

    public synchronized StringBuffer repeat(int codePoint, int count) {
        builder.repeat(codePoint, count);
        return this;
    }

    public synchronized StringBuffer repeat(CharSequence text, int count) {
        builder.repeat(text, count);
        return this;
    }
}
