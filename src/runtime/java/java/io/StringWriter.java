package java.io;

/** A writer into a string buffer. */
public class StringWriter extends Writer {
    private final StringBuffer buffer = new StringBuffer();

    public StringWriter() {
        lock = buffer;
    }

    public StringWriter(int capacity) {
        this();
        buffer.ensureCapacity(capacity);
    }

    @Override
    public void write(char[] text, int offset, int length) {
        buffer.append(text, offset, length);
    }

    @Override
    public void write(int c) {
        buffer.append((char) c);
    }

    @Override
    public void write(String text) {
        buffer.append(text);
    }

    @Override
    public void write(String text, int offset, int length) {
        buffer.append(text, offset, offset + length);
    }

    @Override
    public StringWriter append(CharSequence text) {
        buffer.append(text);
        return this;
    }

    @Override
    public StringWriter append(char c) {
        buffer.append(c);
        return this;
    }

    public StringBuffer getBuffer() {
        return buffer;
    }

    @Override
    public String toString() {
        return buffer.toString();
    }

    @Override
    public void flush() {}

    @Override
    public void close() throws IOException {}

    @Override
    public StringWriter append(CharSequence text, int start, int end) {
        return append(String.valueOf(text).substring(start, end));
    }
}
