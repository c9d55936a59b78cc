package java.io;

import java.nio.charset.Charset;
import java.util.Locale;
import jtvm.charset.Charsets;
import jtvm.text.Printf;

/** Prints values as text to a writer. */
public class PrintWriter extends Writer {
    protected Writer out;
    private final boolean autoFlush;
    private boolean failed;
    private boolean closed;

    public PrintWriter(Writer out) {
        this(out, false);
    }

    public PrintWriter(Writer out, boolean autoFlush) {
        super(out);
        this.out = out;
        this.autoFlush = autoFlush;
    }

    public PrintWriter(OutputStream out) {
        this(out, false);
    }

    public PrintWriter(OutputStream out, boolean autoFlush) {
        this(out, autoFlush, Charset.defaultCharset());
    }

    public PrintWriter(OutputStream out, boolean autoFlush, Charset charset) {
        this(new BufferedWriter(new OutputStreamWriter(out, charset)), autoFlush);
    }

    public PrintWriter(String name) throws FileNotFoundException {
        this(new File(name));
    }

    public PrintWriter(String name, String encoding) throws FileNotFoundException, UnsupportedEncodingException {
        this(new File(name), encoding);
    }

    public PrintWriter(String name, Charset charset) throws IOException {
        this(new File(name), charset);
    }

    public PrintWriter(File file) throws FileNotFoundException {
        this(new FileOutputStream(file));
    }

    public PrintWriter(File file, String encoding) throws FileNotFoundException, UnsupportedEncodingException {
        this(new FileOutputStream(file), false, Charsets.named(encoding));
    }

    public PrintWriter(File file, Charset charset) throws IOException {
        this(new FileOutputStream(file), false, charset);
    }

    protected void setError() {
        failed = true;
    }

    protected void clearError() {
        failed = false;
    }

    @Override
    public void write(char[] text, int offset, int length) {
        synchronized (lock) {
            try {
                out.write(text, offset, length);
            } catch (IOException failure) {
                failed = true;
            }
        }
    }

    @Override
    public void write(int c) {
        write(new char[] {(char) c});
    }

    @Override
    public void write(char[] text) {
        write(text, 0, text.length);
    }

    @Override
    public void write(String text) {
        write(text.toCharArray());
    }

    @Override
    public void write(String text, int offset, int length) {
        write(text.substring(offset, offset + length));
    }

    public void print(String text) {
        write(text == null ? "null" : text);
    }

    public void println() {
        println("");
    }

    public void println(String text) {
        synchronized (lock) {
            write(text + "\n");
            if (autoFlush) {
                flush();
            }
        }
    }

    public void print(boolean value) {
        print(String.valueOf(value));
    }

    public void println(boolean value) {
        println(String.valueOf(value));
    }

    public void print(char value) {
        print(String.valueOf(value));
    }

    public void println(char value) {
        println(String.valueOf(value));
    }

    public void print(int value) {
        print(String.valueOf(value));
    }

    public void println(int value) {
        println(String.valueOf(value));
    }

    public void print(long value) {
        print(String.valueOf(value));
    }

    public void println(long value) {
        println(String.valueOf(value));
    }

    public void print(float value) {
        print(String.valueOf(value));
    }

    public void println(float value) {
        println(String.valueOf(value));
    }

    public void print(double value) {
        print(String.valueOf(value));
    }

    public void println(double value) {
        println(String.valueOf(value));
    }

    public void print(char[] value) {
        print(String.valueOf(value));
    }

    public void println(char[] value) {
        println(String.valueOf(value));
    }

    public void print(Object value) {
        print(String.valueOf(value));
    }

    public void println(Object value) {
        println(String.valueOf(value));
    }

    public PrintWriter printf(String format, Object... arguments) {
        return format(format, arguments);
    }

    public PrintWriter printf(Locale locale, String format, Object... arguments) {
        return format(locale, format, arguments);
    }

    public PrintWriter format(String format, Object... arguments) {
        return format((Locale) null, format, arguments);
    }

    public PrintWriter format(Locale locale, String format, Object... arguments) {
        synchronized (lock) {
            Printf.format(piece -> write(piece), locale, format, arguments);
            if (autoFlush) {
                flush();
            }
        }
        return this;
    }

    @Override
    public PrintWriter append(CharSequence text) {
        write(String.valueOf(text));
        return this;
    }

    @Override
    public PrintWriter append(char c) {
        write(c);
        return this;
    }

    @Override
    public void flush() {
        synchronized (lock) {
            try {
                out.flush();
            } catch (IOException failure) {
                failed = true;
            }
        }
    }

    @Override
    public void close() {
        synchronized (lock) {
            try {
                out.close();
                closed = true;
            } catch (IOException failure) {
                failed = true;
            }
        }
    }

    public boolean checkError() {
        synchronized (lock) {
            if (!closed) {
                flush();
            }
            return failed;
        }
    }

    @Override
    public PrintWriter append(CharSequence text, int start, int end) {
        return append(String.valueOf(text).substring(start, end));
    }
}
