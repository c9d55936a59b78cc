package java.nio;

import java.util.Objects;

/** A buffer of {@code int} values, which lie in an array or in a byte buffer. */
public class IntBuffer extends Buffer implements Comparable<IntBuffer> {
    private final int[] array;
    private final ByteBuffer bytes;
    private final int start;

    IntBuffer(int[] array, ByteBuffer bytes, int start, int capacity, boolean readOnly) {
        super(capacity, readOnly);
        this.array = array;
        this.bytes = bytes;
        this.start = start;
    }

    public static IntBuffer allocate(int capacity) {
        return wrap(new int[checkCapacity(capacity)]);
    }

    public static IntBuffer wrap(int[] array) {
        return wrap(array, 0, array.length);
    }

    public static IntBuffer wrap(int[] array, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, array.length);
        return new IntBuffer(array, null, 0, array.length, false).limit(offset + length).position(offset);
    }

    @Override
    public IntBuffer slice() {
        return slice(position(), remaining());
    }

    @Override
    public IntBuffer slice(int index, int length) {
        Objects.checkFromIndexSize(index, length, limit());
        return share(index, length, isReadOnly());
    }

    @Override
    public IntBuffer duplicate() {
        IntBuffer copy = share(0, capacity(), isReadOnly());
        copy.copyMarks(this);
        return copy;
    }

    public IntBuffer asReadOnlyBuffer() {
        IntBuffer copy = share(0, capacity(), true);
        copy.copyMarks(this);
        return copy;
    }

    public int get() {
        return load(advanceToGet(1));
    }

    public int get(int index) {
        return load(checkIndex(index, 1));
    }

    public IntBuffer get(int[] target) {
        return get(target, 0, target.length);
    }

    public IntBuffer get(int[] target, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, target.length);
        return get(advanceToGet(length), target, offset, length);
    }

    public IntBuffer get(int index, int[] target) {
        return get(index, target, 0, target.length);
    }

    public IntBuffer get(int index, int[] target, int offset, int length) {
        Objects.checkFromIndexSize(index, length, limit());
        Objects.checkFromIndexSize(offset, length, target.length);
        for (int i = 0; i < length; i++) {
            target[offset + i] = load(index + i);
        }
        return this;
    }

    public IntBuffer put(int value) {
        store(advanceToPut(1), value);
        return this;
    }

    public IntBuffer put(int index, int value) {
        store(checkIndexToPut(index, 1), value);
        return this;
    }

    public final IntBuffer put(int[] source) {
        return put(source, 0, source.length);
    }

    public IntBuffer put(int[] source, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, source.length);
        return put(advanceToPut(length), source, offset, length);
    }

    public IntBuffer put(int index, int[] source) {
        return put(index, source, 0, source.length);
    }

    public IntBuffer put(int index, int[] source, int offset, int length) {
        checkWritable();
        Objects.checkFromIndexSize(index, length, limit());
        Objects.checkFromIndexSize(offset, length, source.length);
        for (int i = 0; i < length; i++) {
            store(index + i, source[offset + i]);
        }
        return this;
    }

    public IntBuffer put(IntBuffer source) {
        if (source == this) {
            throw new IllegalArgumentException("The source buffer is this buffer");
        }
        int length = source.remaining();
        int index = advanceToPut(length);
        return put(index, source, source.advanceToGet(length), length);
    }

    public IntBuffer put(int index, IntBuffer source, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, source.limit());
        // The two buffers may overlap.
        int[] values = new int[length];
        source.get(offset, values);
        return put(index, values);
    }

    public IntBuffer compact() {
        int length = remaining();
        put(0, this, position(), length);
        return clear().position(length);
    }

    @Override
    public final boolean hasArray() {
        return array != null && !isReadOnly();
    }

    @Override
    public final int[] array() {
        checkArray(array != null);
        return array;
    }

    @Override
    public final int arrayOffset() {
        checkArray(array != null);
        return start;
    }

    @Override
    public final IntBuffer position(int position) {
        super.position(position);
        return this;
    }

    @Override
    public final IntBuffer limit(int limit) {
        super.limit(limit);
        return this;
    }

    @Override
    public final IntBuffer mark() {
        super.mark();
        return this;
    }

    @Override
    public final IntBuffer reset() {
        super.reset();
        return this;
    }

    @Override
    public final IntBuffer clear() {
        super.clear();
        return this;
    }

    @Override
    public final IntBuffer flip() {
        super.flip();
        return this;
    }

    @Override
    public final IntBuffer rewind() {
        super.rewind();
        return this;
    }

    public int mismatch(IntBuffer other) {
        int common = Math.min(remaining(), other.remaining());
        for (int i = 0; i < common; i++) {
            int mine = load(position() + i);
            int theirs = other.load(other.position() + i);
            if (mine != theirs) {
                return i;
            }
        }
        return remaining() == other.remaining() ? -1 : common;
    }

    @Override
    public int compareTo(IntBuffer other) {
        int at = mismatch(other);
        if (at < 0 || at == remaining() || at == other.remaining()) {
            return remaining() - other.remaining();
        }
        return Integer.compare(load(position() + at), other.load(other.position() + at));
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof IntBuffer buffer && mismatch(buffer) < 0;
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
        return describe(array != null ? "HeapIntBuffer" : "ByteBufferAsIntBuffer");
    }

    @Override
    public boolean isDirect() {
        return bytes != null && bytes.isDirect();
    }

    public ByteOrder order() {
        return bytes != null ? bytes.order() : ByteOrder.nativeOrder();
    }

    private IntBuffer share(int index, int length, boolean readOnly) {
        return new IntBuffer(array, bytes, start + index, length, readOnly);
    }

    private int load(int index) {
        return array != null ? array[start + index] : bytes.getInt((start + index) * Integer.BYTES);
    }

    private void store(int index, int value) {
        if (array != null) {
            array[start + index] = value;
        } else {
            bytes.putInt((start + index) * Integer.BYTES, value);
        }
    }
}
