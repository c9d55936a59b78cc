package java.nio;

import java.util.Objects;

/** A buffer of bytes. A direct one lies in the heap too, and only hides its array. */
public class ByteBuffer extends Buffer implements Comparable<ByteBuffer> {
    private final byte[] array;
    private final int start;
    private final boolean direct;
    private ByteOrder order = ByteOrder.BIG_ENDIAN;

    ByteBuffer(byte[] array, int start, int capacity, boolean readOnly, boolean direct) {
        super(capacity, readOnly);
        this.array = array;
        this.start = start;
        this.direct = direct;
    }

    public static ByteBuffer allocateDirect(int capacity) {
        return new ByteBuffer(new byte[checkCapacity(capacity)], 0, capacity, false, true);
    }

    public static ByteBuffer allocate(int capacity) {
        return wrap(new byte[checkCapacity(capacity)]);
    }

    public static ByteBuffer wrap(byte[] array) {
        return wrap(array, 0, array.length);
    }

    public static ByteBuffer wrap(byte[] array, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, array.length);
        return new ByteBuffer(array, 0, array.length, false, false).limit(offset + length).position(offset);
    }

    @Override
    public ByteBuffer slice() {
        return slice(position(), remaining());
    }

    @Override
    public ByteBuffer slice(int index, int length) {
        Objects.checkFromIndexSize(index, length, limit());
        return share(index, length, isReadOnly());
    }

    @Override
    public ByteBuffer duplicate() {
        ByteBuffer copy = share(0, capacity(), isReadOnly());
        copy.copyMarks(this);
        return copy;
    }

    public ByteBuffer asReadOnlyBuffer() {
        ByteBuffer copy = share(0, capacity(), true);
        copy.copyMarks(this);
        return copy;
    }

    public byte get() {
        return load(advanceToGet(1));
    }

    public byte get(int index) {
        return load(checkIndex(index, 1));
    }

    public ByteBuffer get(byte[] target) {
        return get(target, 0, target.length);
    }

    public ByteBuffer get(byte[] target, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, target.length);
        return get(advanceToGet(length), target, offset, length);
    }

    public ByteBuffer get(int index, byte[] target) {
        return get(index, target, 0, target.length);
    }

    public ByteBuffer get(int index, byte[] target, int offset, int length) {
        Objects.checkFromIndexSize(index, length, limit());
        Objects.checkFromIndexSize(offset, length, target.length);
        System.arraycopy(array, start + index, target, offset, length);
        return this;
    }

    public ByteBuffer put(byte value) {
        store(advanceToPut(1), value);
        return this;
    }

    public ByteBuffer put(int index, byte value) {
        store(checkIndexToPut(index, 1), value);
        return this;
    }

    public final ByteBuffer put(byte[] source) {
        return put(source, 0, source.length);
    }

    public ByteBuffer put(byte[] source, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, source.length);
        return put(advanceToPut(length), source, offset, length);
    }

    public ByteBuffer put(int index, byte[] source) {
        return put(index, source, 0, source.length);
    }

    public ByteBuffer put(int index, byte[] source, int offset, int length) {
        checkWritable();
        Objects.checkFromIndexSize(index, length, limit());
        Objects.checkFromIndexSize(offset, length, source.length);
        System.arraycopy(source, offset, array, start + index, length);
        return this;
    }

    public ByteBuffer put(ByteBuffer source) {
        if (source == this) {
            throw new IllegalArgumentException("The source buffer is this buffer");
        }
        int length = source.remaining();
        int index = advanceToPut(length);
        return put(index, source, source.advanceToGet(length), length);
    }

    public ByteBuffer put(int index, ByteBuffer source, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, source.limit());
        // The two buffers may overlap.
        byte[] values = new byte[length];
        source.get(offset, values);
        return put(index, values);
    }

    public ByteBuffer compact() {
        int length = remaining();
        put(0, this, position(), length);
        return clear().position(length);
    }

    @Override
    public final boolean hasArray() {
        return !direct && !isReadOnly();
    }

    @Override
    public final byte[] array() {
        checkArray(!direct);
        return array;
    }

    @Override
    public final int arrayOffset() {
        checkArray(!direct);
        return start;
    }

    @Override
    public ByteBuffer position(int position) {
        super.position(position);
        return this;
    }

    @Override
    public ByteBuffer limit(int limit) {
        super.limit(limit);
        return this;
    }

    @Override
    public ByteBuffer mark() {
        super.mark();
        return this;
    }

    @Override
    public ByteBuffer reset() {
        super.reset();
        return this;
    }

    @Override
    public ByteBuffer clear() {
        super.clear();
        return this;
    }

    @Override
    public ByteBuffer flip() {
        super.flip();
        return this;
    }

    @Override
    public ByteBuffer rewind() {
        super.rewind();
        return this;
    }

    public int mismatch(ByteBuffer other) {
        int common = Math.min(remaining(), other.remaining());
        for (int i = 0; i < common; i++) {
            byte mine = load(position() + i);
            byte theirs = other.load(other.position() + i);
            if (mine != theirs) {
                return i;
            }
        }
        return remaining() == other.remaining() ? -1 : common;
    }

    @Override
    public int compareTo(ByteBuffer other) {
        int at = mismatch(other);
        if (at < 0 || at == remaining() || at == other.remaining()) {
            return remaining() - other.remaining();
        }
        return Byte.compare(load(position() + at), other.load(other.position() + at));
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof ByteBuffer buffer && mismatch(buffer) < 0;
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
    public boolean isDirect() {
        return direct;
    }

    public final ByteOrder order() {
        return order;
    }

    public final ByteBuffer order(ByteOrder order) {
        this.order = order == ByteOrder.BIG_ENDIAN ? order : ByteOrder.LITTLE_ENDIAN;
        return this;
    }

    @Override
    public String toString() {
        return describe(direct ? "DirectByteBuffer" : "HeapByteBuffer");
    }

    public char getChar() {
        return getChar(advanceToGet(Character.BYTES));
    }

    public char getChar(int index) {
        return (char) getBits(index, Character.BYTES);
    }

    public ByteBuffer putChar(char value) {
        return putChar(advanceToPut(Character.BYTES), value);
    }

    public ByteBuffer putChar(int index, char value) {
        return putBits(index, Character.BYTES, value);
    }

    public CharBuffer asCharBuffer() {
        return new CharBuffer(null, slice().order(order), null, 0, remaining() / Character.BYTES, isReadOnly());
    }

    public short getShort() {
        return getShort(advanceToGet(Short.BYTES));
    }

    public short getShort(int index) {
        return (short) getBits(index, Short.BYTES);
    }

    public ByteBuffer putShort(short value) {
        return putShort(advanceToPut(Short.BYTES), value);
    }

    public ByteBuffer putShort(int index, short value) {
        return putBits(index, Short.BYTES, value);
    }

    public ShortBuffer asShortBuffer() {
        return new ShortBuffer(null, slice().order(order), 0, remaining() / Short.BYTES, isReadOnly());
    }

    public int getInt() {
        return getInt(advanceToGet(Integer.BYTES));
    }

    public int getInt(int index) {
        return (int) getBits(index, Integer.BYTES);
    }

    public ByteBuffer putInt(int value) {
        return putInt(advanceToPut(Integer.BYTES), value);
    }

    public ByteBuffer putInt(int index, int value) {
        return putBits(index, Integer.BYTES, value);
    }

    public IntBuffer asIntBuffer() {
        return new IntBuffer(null, slice().order(order), 0, remaining() / Integer.BYTES, isReadOnly());
    }

    public long getLong() {
        return getLong(advanceToGet(Long.BYTES));
    }

    public long getLong(int index) {
        return getBits(index, Long.BYTES);
    }

    public ByteBuffer putLong(long value) {
        return putLong(advanceToPut(Long.BYTES), value);
    }

    public ByteBuffer putLong(int index, long value) {
        return putBits(index, Long.BYTES, value);
    }

    public LongBuffer asLongBuffer() {
        return new LongBuffer(null, slice().order(order), 0, remaining() / Long.BYTES, isReadOnly());
    }

    public float getFloat() {
        return getFloat(advanceToGet(Float.BYTES));
    }

    public float getFloat(int index) {
        return Float.intBitsToFloat((int) getBits(index, Float.BYTES));
    }

    public ByteBuffer putFloat(float value) {
        return putFloat(advanceToPut(Float.BYTES), value);
    }

    public ByteBuffer putFloat(int index, float value) {
        return putBits(index, Float.BYTES, Float.floatToRawIntBits(value));
    }

    public FloatBuffer asFloatBuffer() {
        return new FloatBuffer(null, slice().order(order), 0, remaining() / Float.BYTES, isReadOnly());
    }

    public double getDouble() {
        return getDouble(advanceToGet(Double.BYTES));
    }

    public double getDouble(int index) {
        return Double.longBitsToDouble(getBits(index, Double.BYTES));
    }

    public ByteBuffer putDouble(double value) {
        return putDouble(advanceToPut(Double.BYTES), value);
    }

    public ByteBuffer putDouble(int index, double value) {
        return putBits(index, Double.BYTES, Double.doubleToRawLongBits(value));
    }

    public DoubleBuffer asDoubleBuffer() {
        return new DoubleBuffer(null, slice().order(order), 0, remaining() / Double.BYTES, isReadOnly());
    }

    private ByteBuffer share(int index, int length, boolean readOnly) {
        return new ByteBuffer(array, start + index, length, readOnly, direct);
    }

    private byte load(int index) {
        return array[start + index];
    }

    private void store(int index, byte value) {
        array[start + index] = value;
    }

    private long getBits(int index, int size) {
        checkIndex(index, size);
        long bits = 0;
        boolean highFirst = order == ByteOrder.BIG_ENDIAN;
        for (int i = 0; i < size; i++) {
            bits = bits << 8 | load(index + (highFirst ? i : size - 1 - i)) & 0xff;
        }
        return bits;
    }

    private ByteBuffer putBits(int index, int size, long bits) {
        checkIndexToPut(index, size);
        boolean highFirst = order == ByteOrder.BIG_ENDIAN;
        for (int i = 0; i < size; i++) {
            store(index + (highFirst ? size - 1 - i : i), (byte) (bits >> 8 * i));
        }
        return this;
    }
}
