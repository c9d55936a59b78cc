package jtvm.digest;

import java.security.MessageDigest;

/** A hash that folds blocks of sixteen words into a state, after padding the message with its length. */
abstract class BlockDigest extends MessageDigest implements Cloneable {
    private static final int WORDS = 16;

    private final int wordBytes;
    private final boolean highFirst;
    private final int digestBytes;
    private final long[] initial;
    private long[] state;
    private long[] block = new long[WORDS];
    private long length;

    BlockDigest(String algorithm, int wordBytes, boolean highFirst, int digestBytes, long... initial) {
        super(algorithm);
        this.wordBytes = wordBytes;
        this.highFirst = highFirst;
        this.digestBytes = digestBytes;
        this.initial = initial;
        state = initial.clone();
    }

    /** Returns what is to be added to each word of the state. Bits above the width of a word mean nothing. */
    abstract long[] compress(long[] state, long[] block);

    @Override
    protected final void engineUpdate(byte value) {
        int place = (int) (length++ % (WORDS * wordBytes));
        block[place / wordBytes] |= (value & 0xffL) << shift(place, wordBytes);
        if (place == WORDS * wordBytes - 1) {
            long[] change = compress(state, block);
            for (int i = 0; i < state.length; i++) {
                state[i] += change[i];
            }
            block = new long[WORDS];
        }
    }

    @Override
    protected final void engineUpdate(byte[] bytes, int offset, int count) {
        for (int i = 0; i < count; i++) {
            engineUpdate(bytes[offset + i]);
        }
    }

    @Override
    protected final byte[] engineDigest() {
        long bits = 8 * length;
        int blockBytes = WORDS * wordBytes;
        // The length takes two words, of which all but the last eight bytes are zero.
        int zeros = Math.floorMod(-length - 1 - 2 * wordBytes, blockBytes) + 2 * wordBytes - Long.BYTES;
        engineUpdate((byte) 0x80);
        engineUpdate(new byte[zeros], 0, zeros);
        for (int i = 0; i < Long.BYTES; i++) {
            engineUpdate((byte) (bits >> shift(i, Long.BYTES)));
        }
        byte[] digest = new byte[digestBytes];
        for (int i = 0; i < digestBytes; i++) {
            digest[i] = (byte) (state[i / wordBytes] >> shift(i, wordBytes));
        }
        engineReset();
        return digest;
    }

    @Override
    protected final void engineReset() {
        state = initial.clone();
        block = new long[WORDS];
        length = 0;
    }

    @Override
    protected final int engineGetDigestLength() {
        return digestBytes;
    }

    @Override
    public final Object clone() throws CloneNotSupportedException {
        BlockDigest copy = (BlockDigest) super.clone();
        copy.state = state.clone();
        copy.block = block.clone();
        return copy;
    }

    /** Where the byte at this place of a sequence lies in its word. */
    private int shift(int place, int size) {
        return 8 * (highFirst ? size - 1 - place % size : place % size);
    }
}
