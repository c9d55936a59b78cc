package java.io;

import java.util.Objects;

/** A reader over a string. */
public class StringReader extends Reader {
    private final String text;
    private int next;

    public StringReader(String text) {
        this.text = Objects.requireNonNull(text);
    }

    @Override
    public synchronized int read(char[] target, int offset, int length) throws IOException {
        int count = Math.min(length, text.length() - next);
        text.getChars(next, next + count, target, offset);
        next += count;
        return count == 0 && length > 0 ? -1 : count;
    }

    @Override
    public boolean ready() throws IOException {
        return true;
    }

    @Override
    public void close() {}
}
