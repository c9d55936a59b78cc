package java.nio;

import java.util.Objects;

/** A buffer of {@code double} values, which lie in an array or in a byte buffer. */
public class DoubleBuffer extends Buffer implements Comparable<DoubleBuffer> {
    private final double[] array;
    private final ByteBuffer bytes;
    private final int start;

    DoubleBuffer(double[] array, ByteBuffer bytes, int start, int capacity, boolean readOnly) {
        super(capacity, readOnly);
        this.array = array;
        this.bytes = bytes;
        this.start = start;
    }

    public static DoubleBuffer allocate(int capacity) {
        return wrap(new double[checkCapacity(capacity)]);
    }

    public static DoubleBuffer wrap(double[] array) {
        return wrap(array, 0, array.length);
    }

    public static DoubleBuffer wrap(double[] array, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, array.length);
        return new DoubleBuffer(array, null, 0, array.length, false).limit(offset + length).position(offset);
    }

    @Override
    public DoubleBuffer slice() {
        return slice(position(), remaining());
    }

    @Override
    public DoubleBuffer slice(int index, int length) {
        Objects.checkFromIndexSize(index, length, limit());
        return share(index, length, isReadOnly());
    }

    @Override
    public DoubleBuffer duplicate() {
        DoubleBuffer copy = share(0, capacity(), isReadOnly());
        copy.copyMarks(this);
        return copy;
    }

    public DoubleBuffer asReadOnlyBuffer() {
        DoubleBuffer copy = share(0, capacity(), true);
        copy.copyMarks(this);
        return copy;
    }

    public double get() {
        return load(advanceToGet(1));
    }

    public double get(int index) {
        return load(checkIndex(index, 1));
    }

    public DoubleBuffer get(double[] target) {
        return get(target, 0, target.length);
    }

    public DoubleBuffer get(double[] target, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, target.length);
        return get(advanceToGet(length), target, offset, length);
    }

    public DoubleBuffer get(int index, double[] target) {
        return get(index, target, 0, target.length);
    }

    public DoubleBuffer get(int index, double[] target, int offset, int length) {
        Objects.checkFromIndexSize(index, length, limit());
        Objects.checkFromIndexSize(offset, length, target.length);
        for (int i = 0; i < length; i++) {
            target[offset + i] = load(index + i);
        }
        return this;
    }

    public DoubleBuffer put(double value) {
        store(advanceToPut(1), value);
        return this;
    }

    public DoubleBuffer put(int index, double value) {
        store(checkIndexToPut(index, 1), value);
        return this;
    }

    public final DoubleBuffer put(double[] source) {
        return put(source, 0, source.length);
    }

    public DoubleBuffer put(double[] source, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, source.length);
        return put(advanceToPut(length), source, offset, length);
    }

    public DoubleBuffer put(int index, double[] source) {
        return put(index, source, 0, source.length);
    }

    public DoubleBuffer put(int index, double[] source, int offset, int length) {
        checkWritable();
        Objects.checkFromIndexSize(index, length, limit());
        Objects.checkFromIndexSize(offset, length, source.length);
        for (int i = 0; i < length; i++) {
            store(index + i, source[offset + i]);
        }
        return this;
    }

    public DoubleBuffer put(DoubleBuffer source) {
        if (source == this) {
            throw new IllegalArgumentException("The source buffer is this buffer");
        }
        int length = source.remaining();
        int index = advanceToPut(length);
        return put(index, source, source.advanceToGet(length), length);
    }

    public DoubleBuffer put(int index, DoubleBuffer source, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, source.limit());
        // The two buffers may overlap.
        double[] values = new double[length];
        source.get(offset, values);
        return put(index, values);
    }

    public DoubleBuffer compact() {
        int length = remaining();
        put(0, this, position(), length);
        return clear().position(length);
    }

    @Override
    public final boolean hasArray() {
        return array != null && !isReadOnly();
    }

    @Override
    public final double[] array() {
        checkArray(array != null);
        return array;
    }

    @Override
    public final int arrayOffset() {
        checkArray(array != null);
        return start;
    }

    @Override
    public final DoubleBuffer position(int position) {
        super.position(position);
        return this;
    }

    @Override
    public final DoubleBuffer limit(int limit) {
        super.limit(limit);
        return this;
    }

    @Override
    public final DoubleBuffer mark() {
        super.mark();
        return this;
    }

    @Override
    public final DoubleBuffer reset() {
        super.reset();
        return this;
    }

    @Override
    public final DoubleBuffer clear() {
        super.clear();
        return this;
    }

    @Override
    public final DoubleBuffer flip() {
        super.flip();
        return this;
    }

    @Override
    public final DoubleBuffer rewind() {
        super.rewind();
        return this;
    }

    public int mismatch(DoubleBuffer other) {
        int common = Math.min(remaining(), other.remaining());
        for (int i = 0; i < common; i++) {
            double mine = load(position() + i);
            double theirs = other.load(other.position() + i);
            if (mine != theirs && (mine == mine || theirs == theirs)) {
                return i;
            }
        }
        return remaining() == other.remaining() ? -1 : common;
    }

    @Override
    public int compareTo(DoubleBuffer other) {
        int at = mismatch(other);
        if (at < 0 || at == remaining() || at == other.remaining()) {
            return remaining() - other.remaining();
        }
        return Double.compare(load(position() + at), other.load(other.position() + at));
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof DoubleBuffer buffer && mismatch(buffer) < 0;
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
        return describe(array != null ? "HeapDoubleBuffer" : "ByteBufferAsDoubleBuffer");
    }

    @Override
    public boolean isDirect() {
        return bytes != null && bytes.isDirect();
    }

    public ByteOrder order() {
        return bytes != null ? bytes.order() : ByteOrder.nativeOrder();
    }

    private DoubleBuffer share(int index, int length, boolean readOnly) {
        return new DoubleBuffer(array, bytes, start + index, length, readOnly);
    }

    private double load(int index) {
        return array != null ? array[start + index] : bytes.getDouble((start + index) * Double.BYTES);
    }

    private void store(int index, double value) {
        if (array != null) {
            array[start + index] = value;
        } else {
            bytes.putDouble((start + index) * Double.BYTES, value);
        }
    }
}
