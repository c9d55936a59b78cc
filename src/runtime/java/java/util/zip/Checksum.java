package java.util.zip;

import java.nio.ByteBuffer;

/** A running check of bytes. */
public interface Checksum {
    void update(int next);

    void update(byte[] bytes, int offset, int length);

    long getValue();

    void reset();

    default void update(byte[] bytes) {
        update(bytes, 0, bytes.length);
    }

    default void update(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.get(bytes);
        update(bytes);
    }
}
