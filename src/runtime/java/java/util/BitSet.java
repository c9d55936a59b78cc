package java.util;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.function.LongBinaryOperator;
import java.util.stream.IntStream;

/** A set of small natural numbers, one bit each. */
public class BitSet implements Cloneable, Serializable {
    private long[] words;

    public BitSet() {
        this(Long.SIZE);
    }

    public BitSet(int bits) {
        if (bits < 0) {
            throw new NegativeArraySizeException("nbits < 0: " + bits);
        }
        words = new long[(bits + 63) >>> 6];
    }

    public static BitSet valueOf(long[] words) {
        BitSet set = new BitSet(0);
        set.words = words.clone();
        return set;
    }

    public long[] toLongArray() {
        return Arrays.copyOf(words, (length() + 63) >>> 6);
    }

    public boolean get(int index) {
        return (word(wordOf(index)) & 1L << index) != 0;
    }

    public BitSet get(int from, int to) {
        BitSet part = new BitSet(to - from);
        for (int i = from; i < to; i++) {
            part.set(i - from, get(i));
        }
        return part;
    }

    public void set(int index) {
        reserve(wordOf(index) + 1);
        words[index >> 6] |= 1L << index;
    }

    public void clear(int index) {
        if (wordOf(index) < words.length) {
            words[index >> 6] &= ~(1L << index);
        }
    }

    public void flip(int index) {
        set(index, !get(index));
    }

    public void set(int index, boolean value) {
        if (value) {
            set(index);
        } else {
            clear(index);
        }
    }

    public void set(int from, int to) {
        Objects.checkFromToIndex(from, to, to);
        for (int i = from; i < to; i++) {
            set(i);
        }
    }

    public void clear(int from, int to) {
        Objects.checkFromToIndex(from, to, to);
        for (int i = from; i < to; i++) {
            clear(i);
        }
    }

    public void flip(int from, int to) {
        Objects.checkFromToIndex(from, to, to);
        for (int i = from; i < to; i++) {
            flip(i);
        }
    }

    public void set(int from, int to, boolean value) {
        if (value) {
            set(from, to);
        } else {
            clear(from, to);
        }
    }

    public void clear() {
        Arrays.fill(words, 0);
    }

    public int nextSetBit(int from) {
        return scan(from, 0);
    }

    public int nextClearBit(int from) {
        int found = scan(from, -1);
        return found >= 0 ? found : Math.max(from, size());
    }

    public int previousSetBit(int from) {
        int i = Math.min(from, length() - 1);
        while (i >= 0 && !get(i)) {
            i--;
        }
        return i;
    }

    public int previousClearBit(int from) {
        int i = from;
        while (i >= 0 && get(i)) {
            i--;
        }
        return i;
    }

    public int length() {
        int used = words.length;
        while (used > 0 && words[used - 1] == 0) {
            used--;
        }
        return used == 0 ? 0 : used * Long.SIZE - Long.numberOfLeadingZeros(words[used - 1]);
    }

    public int size() {
        return words.length * Long.SIZE;
    }

    public boolean isEmpty() {
        return length() == 0;
    }

    public int cardinality() {
        int count = 0;
        for (long word : words) {
            count += Long.bitCount(word);
        }
        return count;
    }

    public void and(BitSet other) {
        combine(other, (a, b) -> a & b);
    }

    public void andNot(BitSet other) {
        combine(other, (a, b) -> a & ~b);
    }

    public void or(BitSet other) {
        reserve(other.toLongArray().length);
        combine(other, (a, b) -> a | b);
    }

    public void xor(BitSet other) {
        reserve(other.toLongArray().length);
        combine(other, (a, b) -> a ^ b);
    }

    public boolean intersects(BitSet other) {
        return stream().anyMatch(other::get);
    }

    public IntStream stream() {
        return IntStream.iterate(
                nextSetBit(0), index -> index >= 0, index -> nextSetBit(index + 1));
    }

    @Override
    public Object clone() {
        return valueOf(words);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof BitSet that && Arrays.equals(toLongArray(), that.toLongArray());
    }

    @Override
    public int hashCode() {
        long hash = 1234;
        for (int i = 0; i < words.length; i++) {
            hash ^= words[i] * (i + 1);
        }
        return Long.hashCode(hash);
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(", ", "{", "}");
        stream().forEach(index -> text.add(Integer.toString(index)));
        return text.toString();
    }

    public static BitSet valueOf(byte[] bytes) {
        return valueOf(
                ByteBuffer.wrap(Arrays.copyOf(bytes, bytes.length + 7)).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer());
    }

    public static BitSet valueOf(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.get(buffer.position(), bytes);
        return valueOf(bytes);
    }

    public static BitSet valueOf(LongBuffer buffer) {
        long[] words = new long[buffer.remaining()];
        buffer.get(buffer.position(), words);
        return valueOf(words);
    }

    public byte[] toByteArray() {
        byte[] bytes = new byte[(length() + 7) >>> 3];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) (words[i / 8] >> i % 8 * 8);
        }
        return bytes;
    }

    private static int wordOf(int index) {
        if (index < 0) {
            throw new IndexOutOfBoundsException("bitIndex < 0: " + index);
        }
        return index >> 6;
    }

    private long word(int index) {
        return index < words.length ? words[index] : 0;
    }

    private void reserve(int count) {
        if (count > words.length) {
            words = Arrays.copyOf(words, Math.max(count, 2 * words.length));
        }
    }

    private void combine(BitSet other, LongBinaryOperator operator) {
        for (int i = 0; i < words.length; i++) {
            words[i] = operator.applyAsLong(words[i], other.word(i));
        }
    }

    /** The first bit from here on that differs from those of the background word, or -1. */
    private int scan(int from, long background) {
        long mask = -1L << from;
        for (int i = wordOf(from); i < words.length; i++) {
            long bits = (words[i] ^ background) & mask;
            if (bits != 0) {
                return i * Long.SIZE + Long.numberOfTrailingZeros(bits);
            }
            mask = -1;
        }
        return -1;
    }
}
