package java.nio;

import java.util.Objects;

/** A buffer of {@code short} values, which lie in an array or in a byte buffer. */
public class ShortBuffer extends Buffer implements Comparable<ShortBuffer> {
    private final short[] array;
    private final ByteBuffer bytes;
    private final int start;

    ShortBuffer(short[] array, ByteBuffer bytes, int start, int capacity, boolean readOnly) {
        super(capacity, readOnly);
        this.array = array;
        this.bytes = bytes;
        this.start = start;
    }

    public static ShortBuffer allocate(int capacity) {
        return wrap(new short[checkCapacity(capacity)]);
    }

    public static ShortBuffer wrap(short[] array) {
        return wrap(array, 0, array.length);
    }

    public static ShortBuffer wrap(short[] array, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, array.length);
        return new ShortBuffer(array, null, 0, array.length, false).limit(offset + length).position(offset);
    }

    @Override
    public ShortBuffer slice() {
        return slice(position(), remaining());
    }

    @Override
    public ShortBuffer slice(int index, int length) {
        Objects.checkFromIndexSize(index, length, limit());
        return share(index, length, isReadOnly());
    }

    @Override
    public ShortBuffer duplicate() {
        ShortBuffer copy = share(0, capacity(), isReadOnly());
        copy.copyMarks(this);
        return copy;
    }

    public ShortBuffer asReadOnlyBuffer() {
        ShortBuffer copy = share(0, capacity(), true);
        copy.copyMarks(this);
        return copy;
    }

    public short get() {
        return load(advanceToGet(1));
    }

    public short get(int index) {
        return load(checkIndex(index, 1));
    }

    public ShortBuffer get(short[] target) {
        return get(target, 0, target.length);
    }

    public ShortBuffer get(short[] target, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, target.length);
        return get(advanceToGet(length), target, offset, length);
    }

    public ShortBuffer get(int index, short[] target) {
        return get(index, target, 0, target.length);
    }

    public ShortBuffer get(int index, short[] target, int offset, int length) {
        Objects.checkFromIndexSize(index, length, limit());
        Objects.checkFromIndexSize(offset, length, target.length);
        for (int i = 0; i < length; i++) {
            target[offset + i] = load(index + i);
        }
        return this;
    }

    public ShortBuffer put(short value) {
        store(advanceToPut(1), value);
        return this;
    }

    public ShortBuffer put(int index, short value) {
        store(checkIndexToPut(index, 1), value);
        return this;
    }

    public final ShortBuffer put(short[] source) {
        return put(source, 0, source.length);
    }

    public ShortBuffer put(short[] source, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, source.length);
        return put(advanceToPut(length), source, offset, length);
    }

    public ShortBuffer put(int index, short[] source) {
        return put(index, source, 0, source.length);
    }

    public ShortBuffer put(int index, short[] source, int offset, int length) {
        checkWritable();
        Objects.checkFromIndexSize(index, length, limit());
        Objects.checkFromIndexSize(offset, length, source.length);
        for (int i = 0; i < length; i++) {
            store(index + i, source[offset + i]);
        }
        return this;
    }

    public ShortBuffer put(ShortBuffer source) {
        if (source == this) {
            throw new IllegalArgumentException("The source buffer is this buffer");
        }
        int length = source.remaining();
        int index = advanceToPut(length);
        return put(index, source, source.advanceToGet(length), length);
    }

    public ShortBuffer put(int index, ShortBuffer source, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, source.limit());
        // The two buffers may overlap.
        short[] values = new short[length];
        source.get(offset, values);
        return put(index, values);
    }

    public ShortBuffer compact() {
        int length = remaining();
        put(0, this, position(), length);
        return clear().position(length);
    }

    @Override
    public final boolean hasArray() {
        return array != null && !isReadOnly();
    }

    @Override
    public final short[] array() {
        checkArray(array != null);
        return array;
    }

    @Override
    public final int arrayOffset() {
        checkArray(array != null);
        return start;
    }

    @Override
    public final ShortBuffer position(int position) {
        super.position(position);
        return this;
    }

    @Override
    public final ShortBuffer limit(int limit) {
        super.limit(limit);
        return this;
    }

    @Override
    public final ShortBuffer mark() {
        super.mark();
        return this;
    }

    @Override
    public final ShortBuffer reset() {
        super.reset();
        return this;
    }

    @Override
    public final ShortBuffer clear() {
        super.clear();
        return this;
    }

    @Override
    public final ShortBuffer flip() {
        super.flip();
        return this;
    }

    @Override
    public final ShortBuffer rewind() {
        super.rewind();
        return this;
    }

    public int mismatch(ShortBuffer other) {
        int common = Math.min(remaining(), other.remaining());
        for (int i = 0; i < common; i++) {
            short mine = load(position() + i);
            short theirs = other.load(other.position() + i);
            if (mine != theirs) {
                return i;
            }
        }
        return remaining() == other.remaining() ? -1 : common;
    }

    @Override
    public int compareTo(ShortBuffer other) {
        int at = mismatch(other);
        if (at < 0 || at == remaining() || at == other.remaining()) {
            return remaining() - other.remaining();
        }
        return Short.compare(load(position() + at), other.load(other.position() + at));
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof ShortBuffer buffer && mismatch(buffer) < 0;
    }

    @Override
    public int hashCode() {
        int hash = 1;
        for (int i = limit() - 1; i >= position(); i--) {
            hash = 31 * hash + load(i);
        }
        return hash;
    }

    @Override
    public String toString() {
        return describe(array != null ? "HeapShortBuffer" : "ByteBufferAsShortBuffer");
    }

    @Override
    public boolean isDirect() {
        return bytes != null && bytes.isDirect();
    }

    public ByteOrder order() {
        return bytes != null ? bytes.order() : ByteOrder.nativeOrder();
    }

    private ShortBuffer share(int index, int length, boolean readOnly) {
        return new ShortBuffer(array, bytes, start + index, length, readOnly);
    }

    private short load(int index) {
        return array != null ? array[start + index] : bytes.getShort((start + index) * Short.BYTES);
    }

    private void store(int index, short value) {
        if (array != null) {
            array[start + index] = value;
        } else {
            bytes.putShort((start + index) * Short.BYTES, value);
        }
    }
}
