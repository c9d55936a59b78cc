package java.nio;

/** A fixed number of values, with a position, a limit and a mark. */
public abstract class Buffer {
    private static final int NO_MARK = -1;

    private final int capacity;
    private final boolean readOnly;
    private int position;
    private int limit;
    private int mark = NO_MARK;

    Buffer(int capacity, boolean readOnly) {
        this.capacity = capacity;
        this.readOnly = readOnly;
        limit = capacity;
    }

    public final int capacity() {
        return capacity;
    }

    public final int position() {
        return position;
    }

    public final int limit() {
        return limit;
    }

    public final int remaining() {
        return Math.max(limit - position, 0);
    }

    public final boolean hasRemaining() {
        return position < limit;
    }

    public boolean isReadOnly() {
        return readOnly;
    }

    public Buffer position(int position) {
        checkBound("newPosition", position, "limit", limit);
        this.position = position;
        if (mark > position) {
            mark = NO_MARK;
        }
        return this;
    }

    public Buffer limit(int limit) {
        checkBound("newLimit", limit, "capacity", capacity);
        this.limit = limit;
        if (position > limit) {
            position = limit;
        }
        if (mark > limit) {
            mark = NO_MARK;
        }
        return this;
    }

    public Buffer mark() {
        mark = position;
        return this;
    }

    public Buffer reset() {
        if (mark == NO_MARK) {
            throw new InvalidMarkException();
        }
        position = mark;
        return this;
    }

    public Buffer clear() {
        limit = capacity;
        return rewind();
    }

    public Buffer flip() {
        limit = position;
        return rewind();
    }

    public Buffer rewind() {
        position = 0;
        mark = NO_MARK;
        return this;
    }

    public abstract boolean hasArray();

    public abstract Object array();

    public abstract int arrayOffset();

    public abstract boolean isDirect();

    public abstract Buffer slice();

    public abstract Buffer slice(int index, int length);

    public abstract Buffer duplicate();

    static int checkCapacity(int capacity) {
        if (capacity < 0) {
            throw new IllegalArgumentException("capacity < 0: (" + capacity + " < 0)");
        }
        return capacity;
    }

    /** Moves the position on, and returns where it was. */
    final int advanceToGet(int count) {
        int index = position;
        if (count > limit - index) {
            throw new BufferUnderflowException();
        }
        position = index + count;
        return index;
    }

    final int advanceToPut(int count) {
        checkWritable();
        int index = position;
        if (count > limit - index) {
            throw new BufferOverflowException();
        }
        position = index + count;
        return index;
    }

    final int checkIndex(int index, int count) {
        if (index < 0 || count > limit - index) {
            throw new IndexOutOfBoundsException();
        }
        return index;
    }

    final int checkIndexToPut(int index, int count) {
        checkWritable();
        return checkIndex(index, count);
    }

    final void checkWritable() {
        if (readOnly) {
            throw new ReadOnlyBufferException();
        }
    }

    final void checkArray(boolean exists) {
        if (!exists) {
            throw new UnsupportedOperationException();
        }
        checkWritable();
    }

    final void copyMarks(Buffer original) {
        position = original.position;
        limit = original.limit;
        mark = original.mark;
    }

    final String describe(String kind) {
        return "java.nio." + kind + (readOnly ? "R" : "") + "[pos=" + position + " lim=" + limit + " cap=" + capacity
                + "]";
    }

    private static void checkBound(String name, int value, String boundName, int bound) {
        if (value > bound) {
            throw new IllegalArgumentException(name + " > " + boundName + ": (" + value + " > " + bound + ")");
        }
        if (value < 0) {
            throw new IllegalArgumentException(name + " < 0: (" + value + " < 0)");
        }
    }
}
