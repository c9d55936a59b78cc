package java.nio;

import java.util.Objects;

/** A buffer of {@code long} values, which lie in an array or in a byte buffer. */
public class LongBuffer extends Buffer implements Comparable<LongBuffer> {
    private final long[] array;
    private final ByteBuffer bytes;
    private final int start;

    LongBuffer(long[] array, ByteBuffer bytes, int start, int capacity, boolean readOnly) {
        super(capacity, readOnly);
        this.array = array;
        this.bytes = bytes;
        this.start = start;
    }

    public static LongBuffer allocate(int capacity) {
        return wrap(new long[checkCapacity(capacity)]);
    }

    public static LongBuffer wrap(long[] array) {
        return wrap(array, 0, array.length);
    }

    public static LongBuffer wrap(long[] array, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, array.length);
        return new LongBuffer(array, null, 0, array.length, false).limit(offset + length).position(offset);
    }

    @Override
    public LongBuffer slice() {
        return slice(position(), remaining());
    }

    @Override
    public LongBuffer slice(int index, int length) {
        Objects.checkFromIndexSize(index, length, limit());
        return share(index, length, isReadOnly());
    }

    @Override
    public LongBuffer duplicate() {
        LongBuffer copy = share(0, capacity(), isReadOnly());
        copy.copyMarks(this);
        return copy;
    }

    public LongBuffer asReadOnlyBuffer() {
        LongBuffer copy = share(0, capacity(), true);
        copy.copyMarks(this);
        return copy;
    }

    public long get() {
        return load(advanceToGet(1));
    }

    public long get(int index) {
        return load(checkIndex(index, 1));
    }

    public LongBuffer get(long[] target) {
        return get(target, 0, target.length);
    }

    public LongBuffer get(long[] target, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, target.length);
        return get(advanceToGet(length), target, offset, length);
    }

    public LongBuffer get(int index, long[] target) {
        return get(index, target, 0, target.length);
    }

    public LongBuffer get(int index, long[] target, int offset, int length) {
        Objects.checkFromIndexSize(index, length, limit());
        Objects.checkFromIndexSize(offset, length, target.length);
        for (int i = 0; i < length; i++) {
            target[offset + i] = load(index + i);
        }
        return this;
    }

    public LongBuffer put(long value) {
        store(advanceToPut(1), value);
        return this;
    }

    public LongBuffer put(int index, long value) {
        store(checkIndexToPut(index, 1), value);
        return this;
    }

    public final LongBuffer put(long[] source) {
        return put(source, 0, source.length);
    }

    public LongBuffer put(long[] source, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, source.length);
        return put(advanceToPut(length), source, offset, length);
    }

    public LongBuffer put(int index, long[] source) {
        return put(index, source, 0, source.length);
    }

    public LongBuffer put(int index, long[] source, int offset, int length) {
        checkWritable();
        Objects.checkFromIndexSize(index, length, limit());
        Objects.checkFromIndexSize(offset, length, source.length);
        for (int i = 0; i < length; i++) {
            store(index + i, source[offset + i]);
        }
        return this;
    }

    public LongBuffer put(LongBuffer source) {
        if (source == this) {
            throw new IllegalArgumentException("The source buffer is this buffer");
        }
        int length = source.remaining();
        int index = advanceToPut(length);
        return put(index, source, source.advanceToGet(length), length);
    }

    public LongBuffer put(int index, LongBuffer source, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, source.limit());
        // The two buffers may overlap.
        long[] values = new long[length];
        source.get(offset, values);
        return put(index, values);
    }

    public LongBuffer compact() {
        int length = remaining();
        put(0, this, position(), length);
        return clear().position(length);
    }

    @Override
    public final boolean hasArray() {
        return array != null && !isReadOnly();
    }

    @Override
    public final long[] array() {
        checkArray(array != null);
        return array;
    }

    @Override
    public final int arrayOffset() {
        checkArray(array != null);
        return start;
    }

    @Override
    public final LongBuffer position(int position) {
        super.position(position);
        return this;
    }

    @Override
    public final LongBuffer limit(int limit) {
        super.limit(limit);
        return this;
    }

    @Override
    public final LongBuffer mark() {
        super.mark();
        return this;
    }

    @Override
    public final LongBuffer reset() {
        super.reset();
        return this;
    }

    @Override
    public final LongBuffer clear() {
        super.clear();
        return this;
    }

    @Override
    public final LongBuffer flip() {
        super.flip();
        return this;
    }

    @Override
    public final LongBuffer rewind() {
        super.rewind();
        return this;
    }

    public int mismatch(LongBuffer other) {
        int common = Math.min(remaining(), other.remaining());
        for (int i = 0; i < common; i++) {
            long mine = load(position() + i);
            long theirs = other.load(other.position() + i);
            if (mine != theirs) {
                return i;
            }
        }
        return remaining() == other.remaining() ? -1 : common;
    }

    @Override
    public int compareTo(LongBuffer other) {
        int at = mismatch(other);
        if (at < 0 || at == remaining() || at == other.remaining()) {
            return remaining() - other.remaining();
        }
        return Long.compare(load(position() + at), other.load(other.position() + at));
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof LongBuffer buffer && mismatch(buffer) < 0;
    }

    @Override
    public int hashCode() {
        int hash = 1;
        for (int i = limit() - 1; i >= position(); i--) {
            hash = 31 * hash + (int) load(i);
        }
        return hash;
    }

    @Override
    public String toString() {
        return describe(array != null ? "HeapLongBuffer" : "ByteBufferAsLongBuffer");
    }

    @Override
    public boolean isDirect() {
        return bytes != null && bytes.isDirect();
    }

    public ByteOrder order() {
        return bytes != null ? bytes.order() : ByteOrder.nativeOrder();
    }

    private LongBuffer share(int index, int length, boolean readOnly) {
        return new LongBuffer(array, bytes, start + index, length, readOnly);
    }

    private long load(int index) {
        return array != null ? array[start + index] : bytes.getLong((start + index) * Long.BYTES);
    }

    private void store(int index, long value) {
        if (array != null) {
            array[start + index] = value;
        } else {
            bytes.putLong((start + index) * Long.BYTES, value);
        }
    }
}
