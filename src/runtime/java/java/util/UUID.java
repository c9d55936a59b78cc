package java.util;

import java.io.Serializable;
import java.nio.ByteBuffer;
import jtvm.digest.Md5;
import jtvm.lang.Vm;

/** A 128-bit identifier. Random ones follow from the run's seed. */
public final class UUID implements Serializable, Comparable<UUID> {
    private final long high;
    private final long low;

    public UUID(long high, long low) {
        this.high = high;
        this.low = low;
    }

    public static UUID randomUUID() {
        return new UUID(
                Vm.randomSeed() & ~0xf000L | 0x4000, Vm.randomSeed() >>> 2 | Long.MIN_VALUE);
    }

    public static UUID fromString(String text) {
        String[] parts = text.split("-");
        if (parts.length != 5) {
            throw new IllegalArgumentException("Invalid UUID string: " + text);
        }
        return new UUID(
                hex(parts[0]) << 32 | hex(parts[1]) << 16 | hex(parts[2]),
                hex(parts[3]) << 48 | hex(parts[4]));
    }

    public long getMostSignificantBits() {
        return high;
    }

    public long getLeastSignificantBits() {
        return low;
    }

    public int version() {
        return (int) (high >> 12 & 0xf);
    }

    @Override
    public int compareTo(UUID other) {
        return high != other.high ? Long.compare(high, other.high) : Long.compare(low, other.low);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof UUID that && compareTo(that) == 0;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(high ^ low);
    }

    @Override
    public String toString() {
        return String.format("%08x-%04x-%04x-%04x-%012x", high >>> 32, high >> 16 & 0xffff, high & 0xffff, low >>> 48,
                low << 16 >>> 16);
    }

    public static UUID nameUUIDFromBytes(byte[] name) {
        ByteBuffer digest = ByteBuffer.wrap(new Md5("MD5").digest(name));
        return new UUID(digest.getLong() & ~0xf000L | 0x3000, digest.getLong() << 2 >>> 2 | Long.MIN_VALUE);
    }

    public int variant() {
        return low >= 0 ? 0 : low << 1 >= 0 ? 2 : (int) (low >>> 61);
    }

    private static long hex(String digits) {
        return Long.parseLong(digits, 16);
    }
}
