package java.io;

/** A writer into a string buffer. */
public class StringWriter extends Writer {
    private final StringBuffer buffer = new StringBuffer();

    public StringWriter() {}

    public StringWriter(int capacity) {
        buffer.ensureCapacity(capacity);
    }

    public void write(char[] text, int offset, int length) {
        buffer.append(text, offset, length);
    }

    public void write(int c) {
        buffer.append((char) c);
    }

    public void write(String text) {
        buffer.append(text);
    }

    public void write(String text, int offset, int length) {
        buffer.append(text, offset, offset + length);
    }

    public StringWriter append(CharSequence text) {
        buffer.append(text);
        return this;
    }

    public StringWriter append(char c) {
        buffer.append(c);
        return this;
    }

    public StringBuffer getBuffer() {
        return buffer;
    }

    public String toString() {
        return buffer.toString();
    }

    public void flush() {}

    public void close() throws IOException {}

    public StringWriter append(CharSequence text, int start, int end) {
        return append(String.valueOf(text).substring(start, end));
    }
}
