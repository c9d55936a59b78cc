package java.io;

import java.util.Arrays;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Objects;

/** Reads several streams one after another, and closes each at its end. */
public class SequenceInputStream extends InputStream {
    private final Enumeration<? extends InputStream> rest;
    private InputStream current;

    public SequenceInputStream(InputStream first, InputStream second) {
        this(Collections.enumeration(Arrays.asList(first, second)));
    }

    public SequenceInputStream(Enumeration<? extends InputStream> streams) {
        rest = streams;
        current = next();
    }

    @Override
    public int read() throws IOException {
        for (; current != null; advance()) {
            int value = current.read();
            if (value >= 0) {
                return value;
            }
        }
        return -1;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, target.length);
        for (; current != null; advance()) {
            int count = length == 0 ? 0 : current.read(target, offset, length);
            if (count >= 0) {
                return count;
            }
        }
        return -1;
    }

    @Override
    public int available() throws IOException {
        return current == null ? 0 : current.available();
    }

    @Override
    public void close() throws IOException {
        while (current != null) {
            advance();
        }
    }

    private void advance() throws IOException {
        current.close();
        current = next();
    }

    private InputStream next() {
        return rest.hasMoreElements() ? Objects.requireNonNull(rest.nextElement()) : null;
    }
}
