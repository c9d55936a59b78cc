package java.nio;

import java.io.IOException;
import java.util.Objects;

/** A buffer of {@code char} values, which lie in an array, a byte buffer or a text. */
public class CharBuffer extends Buffer implements Comparable<CharBuffer>, Appendable, CharSequence, Readable {
    private final char[] array;
    private final ByteBuffer bytes;
    private final CharSequence text;
    private final int start;

    CharBuffer(char[] array, ByteBuffer bytes, CharSequence text, int start, int capacity, boolean readOnly) {
        super(capacity, readOnly);
        this.array = array;
        this.bytes = bytes;
        this.text = text;
        this.start = start;
    }

    public static CharBuffer allocate(int capacity) {
        return wrap(new char[checkCapacity(capacity)]);
    }

    public static CharBuffer wrap(char[] array) {
        return wrap(array, 0, array.length);
    }

    public static CharBuffer wrap(char[] array, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, array.length);
        return new CharBuffer(array, null, null, 0, array.length, false).limit(offset + length).position(offset);
    }

    @Override
    public CharBuffer slice() {
        return slice(position(), remaining());
    }

    @Override
    public CharBuffer slice(int index, int length) {
        Objects.checkFromIndexSize(index, length, limit());
        return share(index, length, isReadOnly());
    }

    @Override
    public CharBuffer duplicate() {
        CharBuffer copy = share(0, capacity(), isReadOnly());
        copy.copyMarks(this);
        return copy;
    }

    public CharBuffer asReadOnlyBuffer() {
        CharBuffer copy = share(0, capacity(), true);
        copy.copyMarks(this);
        return copy;
    }

    public char get() {
        return load(advanceToGet(1));
    }

    public char get(int index) {
        return load(checkIndex(index, 1));
    }

    public CharBuffer get(char[] target) {
        return get(target, 0, target.length);
    }

    public CharBuffer get(char[] target, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, target.length);
        return get(advanceToGet(length), target, offset, length);
    }

    public CharBuffer get(int index, char[] target) {
        return get(index, target, 0, target.length);
    }

    public CharBuffer get(int index, char[] target, int offset, int length) {
        Objects.checkFromIndexSize(index, length, limit());
        Objects.checkFromIndexSize(offset, length, target.length);
        for (int i = 0; i < length; i++) {
            target[offset + i] = load(index + i);
        }
        return this;
    }

    public CharBuffer put(char value) {
        store(advanceToPut(1), value);
        return this;
    }

    public CharBuffer put(int index, char value) {
        store(checkIndexToPut(index, 1), value);
        return this;
    }

    public final CharBuffer put(char[] source) {
        return put(source, 0, source.length);
    }

    public CharBuffer put(char[] source, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, source.length);
        return put(advanceToPut(length), source, offset, length);
    }

    public CharBuffer put(int index, char[] source) {
        return put(index, source, 0, source.length);
    }

    public CharBuffer put(int index, char[] source, int offset, int length) {
        checkWritable();
        Objects.checkFromIndexSize(index, length, limit());
        Objects.checkFromIndexSize(offset, length, source.length);
        for (int i = 0; i < length; i++) {
            store(index + i, source[offset + i]);
        }
        return this;
    }

    public CharBuffer put(CharBuffer source) {
        if (source == this) {
            throw new IllegalArgumentException("The source buffer is this buffer");
        }
        int length = source.remaining();
        int index = advanceToPut(length);
        return put(index, source, source.advanceToGet(length), length);
    }

    public CharBuffer put(int index, CharBuffer source, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, source.limit());
        // The two buffers may overlap.
        char[] values = new char[length];
        source.get(offset, values);
        return put(index, values);
    }

    public CharBuffer compact() {
        int length = remaining();
        put(0, this, position(), length);
        return clear().position(length);
    }

    @Override
    public final boolean hasArray() {
        return array != null && !isReadOnly();
    }

    @Override
    public final char[] array() {
        checkArray(array != null);
        return array;
    }

    @Override
    public final int arrayOffset() {
        checkArray(array != null);
        return start;
    }

    @Override
    public final CharBuffer position(int position) {
        super.position(position);
        return this;
    }

    @Override
    public final CharBuffer limit(int limit) {
        super.limit(limit);
        return this;
    }

    @Override
    public final CharBuffer mark() {
        super.mark();
        return this;
    }

    @Override
    public final CharBuffer reset() {
        super.reset();
        return this;
    }

    @Override
    public final CharBuffer clear() {
        super.clear();
        return this;
    }

    @Override
    public final CharBuffer flip() {
        super.flip();
        return this;
    }

    @Override
    public final CharBuffer rewind() {
        super.rewind();
        return this;
    }

    public int mismatch(CharBuffer other) {
        int common = Math.min(remaining(), other.remaining());
        for (int i = 0; i < common; i++) {
            char mine = load(position() + i);
            char theirs = other.load(other.position() + i);
            if (mine != theirs) {
                return i;
            }
        }
        return remaining() == other.remaining() ? -1 : common;
    }

    @Override
    public int compareTo(CharBuffer other) {
        int at = mismatch(other);
        if (at < 0 || at == remaining() || at == other.remaining()) {
            return remaining() - other.remaining();
        }
        return Character.compare(load(position() + at), other.load(other.position() + at));
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof CharBuffer buffer && mismatch(buffer) < 0;
    }

    @Override
    public int hashCode() {
        int hash = 1;
        for (int i = limit() - 1; i >= position(); i--) {
            hash = 31 * hash + load(i);
        }
        return hash;
    }

    public static CharBuffer wrap(CharSequence text) {
        return wrap(text, 0, text.length());
    }

    public static CharBuffer wrap(CharSequence text, int start, int end) {
        Objects.checkFromToIndex(start, end, text.length());
        return new CharBuffer(null, null, text, 0, text.length(), true).limit(end).position(start);
    }

    public final CharBuffer put(String source) {
        return put(source.toCharArray());
    }

    public CharBuffer put(String source, int start, int end) {
        return put(source.substring(start, end));
    }

    @Override
    public CharBuffer append(CharSequence text) {
        return put(String.valueOf(text));
    }

    @Override
    public CharBuffer append(CharSequence text, int start, int end) {
        return put(String.valueOf(text), start, end);
    }

    @Override
    public CharBuffer append(char c) {
        return put(c);
    }

    @Override
    public int read(CharBuffer target) throws IOException {
        if (!hasRemaining()) {
            return -1;
        }
        char[] part = new char[Math.min(remaining(), target.remaining())];
        get(part);
        target.put(part);
        return part.length;
    }

    @Override
    public final int length() {
        return remaining();
    }

    @Override
    public final boolean isEmpty() {
        return !hasRemaining();
    }

    @Override
    public final char charAt(int index) {
        return load(position() + Objects.checkIndex(index, remaining()));
    }

    @Override
    public CharBuffer subSequence(int from, int to) {
        Objects.checkFromToIndex(from, to, remaining());
        return share(0, capacity(), isReadOnly()).limit(position() + to).position(position() + from);
    }

    @Override
    public String toString() {
        char[] rest = new char[remaining()];
        get(position(), rest);
        return new String(rest);
    }

    @Override
    public boolean isDirect() {
        return bytes != null && bytes.isDirect();
    }

    public ByteOrder order() {
        return bytes != null ? bytes.order() : ByteOrder.nativeOrder();
    }

    private CharBuffer share(int index, int length, boolean readOnly) {
        return new CharBuffer(array, bytes, text, start + index, length, readOnly);
    }

    private char load(int index) {
        if (text != null) {
            return text.charAt(start + index);
        }
        return array != null ? array[start + index] : bytes.getChar((start + index) * Character.BYTES);
    }

    private void store(int index, char value) {
        if (array != null) {
            array[start + index] = value;
        } else {
            bytes.putChar((start + index) * Character.BYTES, value);
        }
    }
}
