package java.nio;

import java.util.Objects;

/** A buffer of {@code float} values, which lie in an array or in a byte buffer. */
public class FloatBuffer extends Buffer implements Comparable<FloatBuffer> {
    private final float[] array;
    private final ByteBuffer bytes;
    private final int start;

    FloatBuffer(float[] array, ByteBuffer bytes, int start, int capacity, boolean readOnly) {
        super(capacity, readOnly);
        this.array = array;
        this.bytes = bytes;
        this.start = start;
    }

    public static FloatBuffer allocate(int capacity) {
        return wrap(new float[checkCapacity(capacity)]);
    }

    public static FloatBuffer wrap(float[] array) {
        return wrap(array, 0, array.length);
    }

    public static FloatBuffer wrap(float[] array, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, array.length);
        return new FloatBuffer(array, null, 0, array.length, false).limit(offset + length).position(offset);
    }

    @Override
    public FloatBuffer slice() {
        return slice(position(), remaining());
    }

    @Override
    public FloatBuffer slice(int index, int length) {
        Objects.checkFromIndexSize(index, length, limit());
        return share(index, length, isReadOnly());
    }

    @Override
    public FloatBuffer duplicate() {
        FloatBuffer copy = share(0, capacity(), isReadOnly());
        copy.copyMarks(this);
        return copy;
    }

    public FloatBuffer asReadOnlyBuffer() {
        FloatBuffer copy = share(0, capacity(), true);
        copy.copyMarks(this);
        return copy;
    }

    public float get() {
        return load(advanceToGet(1));
    }

    public float get(int index) {
        return load(checkIndex(index, 1));
    }

    public FloatBuffer get(float[] target) {
        return get(target, 0, target.length);
    }

    public FloatBuffer get(float[] target, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, target.length);
        return get(advanceToGet(length), target, offset, length);
    }

    public FloatBuffer get(int index, float[] target) {
        return get(index, target, 0, target.length);
    }

    public FloatBuffer get(int index, float[] target, int offset, int length) {
        Objects.checkFromIndexSize(index, length, limit());
        Objects.checkFromIndexSize(offset, length, target.length);
        for (int i = 0; i < length; i++) {
            target[offset + i] = load(index + i);
        }
        return this;
    }

    public FloatBuffer put(float value) {
        store(advanceToPut(1), value);
        return this;
    }

    public FloatBuffer put(int index, float value) {
        store(checkIndexToPut(index, 1), value);
        return this;
    }

    public final FloatBuffer put(float[] source) {
        return put(source, 0, source.length);
    }

    public FloatBuffer put(float[] source, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, source.length);
        return put(advanceToPut(length), source, offset, length);
    }

    public FloatBuffer put(int index, float[] source) {
        return put(index, source, 0, source.length);
    }

    public FloatBuffer put(int index, float[] source, int offset, int length) {
        checkWritable();
        Objects.checkFromIndexSize(index, length, limit());
        Objects.checkFromIndexSize(offset, length, source.length);
        for (int i = 0; i < length; i++) {
            store(index + i, source[offset + i]);
        }
        return this;
    }

    public FloatBuffer put(FloatBuffer source) {
        if (source == this) {
            throw new IllegalArgumentException("The source buffer is this buffer");
        }
        int length = source.remaining();
        int index = advanceToPut(length);
        return put(index, source, source.advanceToGet(length), length);
    }

    public FloatBuffer put(int index, FloatBuffer source, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, source.limit());
        // The two buffers may overlap.
        float[] values = new float[length];
        source.get(offset, values);
        return put(index, values);
    }

    public FloatBuffer compact() {
        int length = remaining();
        put(0, this, position(), length);
        return clear().position(length);
    }

    @Override
    public final boolean hasArray() {
        return array != null && !isReadOnly();
    }

    @Override
    public final float[] array() {
        checkArray(array != null);
        return array;
    }

    @Override
    public final int arrayOffset() {
        checkArray(array != null);
        return start;
    }

    @Override
    public final FloatBuffer position(int position) {
        super.position(position);
        return this;
    }

    @Override
    public final FloatBuffer limit(int limit) {
        super.limit(limit);
        return this;
    }

    @Override
    public final FloatBuffer mark() {
        super.mark();
        return this;
    }

    @Override
    public final FloatBuffer reset() {
        super.reset();
        return this;
    }

    @Override
    public final FloatBuffer clear() {
        super.clear();
        return this;
    }

    @Override
    public final FloatBuffer flip() {
        super.flip();
        return this;
    }

    @Override
    public final FloatBuffer rewind() {
        super.rewind();
        return this;
    }

    public int mismatch(FloatBuffer other) {
        int common = Math.min(remaining(), other.remaining());
        for (int i = 0; i < common; i++) {
            float mine = load(position() + i);
            float theirs = other.load(other.position() + i);
            if (mine != theirs && (mine == mine || theirs == theirs)) {
                return i;
            }
        }
        return remaining() == other.remaining() ? -1 : common;
    }

    @Override
    public int compareTo(FloatBuffer other) {
        int at = mismatch(other);
        if (at < 0 || at == remaining() || at == other.remaining()) {
            return remaining() - other.remaining();
        }
        return Float.compare(load(position() + at), other.load(other.position() + at));
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof FloatBuffer buffer && mismatch(buffer) < 0;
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
        return describe(array != null ? "HeapFloatBuffer" : "ByteBufferAsFloatBuffer");
    }

    @Override
    public boolean isDirect() {
        return bytes != null && bytes.isDirect();
    }

    public ByteOrder order() {
        return bytes != null ? bytes.order() : ByteOrder.nativeOrder();
    }

    private FloatBuffer share(int index, int length, boolean readOnly) {
        return new FloatBuffer(array, bytes, start + index, length, readOnly);
    }

    private float load(int index) {
        return array != null ? array[start + index] : bytes.getFloat((start + index) * Float.BYTES);
    }

    private void store(int index, float value) {
        if (array != null) {
            array[start + index] = value;
        } else {
            bytes.putFloat((start + index) * Float.BYTES, value);
        }
    }
}
