package java.io;

import java.nio.CharBuffer;
import java.nio.ReadOnlyBufferException;
import java.util.List;
import java.util.Objects;

/** What characters are read from, one or many at a time. */
public abstract class Reader implements Readable, Closeable {
    protected Object lock;

    protected Reader() {
        lock = this;
    }

    protected Reader(Object lock) {
        this.lock = Objects.requireNonNull(lock);
    }

    public abstract int read(char[] target, int offset, int length) throws IOException;

    @Override
    public abstract void close() throws IOException;

    public int read() throws IOException {
        char[] one = new char[1];
        return read(one, 0, 1) < 0 ? -1 : one[0];
    }

    public int read(char[] target) throws IOException {
        return read(target, 0, target.length);
    }

    public long skip(long count) throws IOException {
        long skipped = 0;
        while (skipped < count && read() >= 0) {
            skipped++;
        }
        return skipped;
    }

    public boolean ready() throws IOException {
        return false;
    }

    public static Reader nullReader() {
        return new InputStreamReader(InputStream.nullInputStream());
    }

    @Override
    public int read(CharBuffer target) throws IOException {
        if (target.isReadOnly()) {
            throw new ReadOnlyBufferException();
        }
        char[] text = new char[target.remaining()];
        int count = read(text, 0, text.length);
        if (count > 0) {
            target.put(text, 0, count);
        }
        return count;
    }

    public long transferTo(Writer out) throws IOException {
        Objects.requireNonNull(out, "out");
        char[] chunk = new char[1024];
        long total = 0;
        for (int count = read(chunk, 0, chunk.length); count >= 0; count = read(chunk, 0, chunk.length)) {
            out.write(chunk, 0, count);
            total += count;
        }
        return total;
    }

    public boolean markSupported() {
        return false;
    }

    public void mark(int limit) throws IOException {
        throw new IOException("mark() not supported");
    }

    public void reset() throws IOException {
        throw new IOException("reset() not supported");
    }

    public static Reader of(CharSequence text) {
        return new StringReader(text.toString());
    }

    public String readAllAsString() throws IOException {
        StringWriter text = new StringWriter();
        transferTo(text);
        return text.toString();
    }

    public List<String> readAllLines() throws IOException {
        return readAllAsString().lines().toList();
    }
}
