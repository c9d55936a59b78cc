package java.io;

import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Objects;
import jtvm.charset.Charsets;
import jtvm.io.StandardOutput;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.text.Printf;

/**
 * Prints values as text, under its own monitor.
 *
 * <p>On a standard stream, a call that runs none of the program's code only waits for the monitor to be free. It is
 * then one step, which orders nothing.
 */
@Rules(is = Trait.THREAD_SAFE, calls = {
    @Calls(to = {"print", "println", "flush"}, does = {Effect.PRINTS, Effect.LOCKS_STREAM}),
    @Calls(to = {"printf", "format"}, does = {Effect.PRINTS, Effect.LOCKS_STREAM, Effect.PRINTS_UNDER_LOCK}),
})
public class PrintStream extends FilterOutputStream implements Appendable, Closeable {
    /** The destination if it is a standard stream, else null. */
    private final StandardOutput standard;

    /** Null for the default one. */
    private final Charset charset;

    private final boolean autoFlush;
    private boolean failed;

    public PrintStream(OutputStream out) {
        this(out, false);
    }

    public PrintStream(OutputStream out, boolean autoFlush) {
        this(autoFlush, out, null);
    }

    private PrintStream(boolean autoFlush, OutputStream out, Charset charset) {
        super(out);
        if (out == null) {
            throw new NullPointerException("Null output stream");
        }
        this.autoFlush = autoFlush;
        this.charset = charset;
        standard = out instanceof StandardOutput direct ? direct : null;
    }

    public PrintStream(OutputStream out, boolean autoFlush, String encoding)
            throws UnsupportedEncodingException {
        this(out, autoFlush, Charsets.named(encoding));
    }

    public PrintStream(OutputStream out, boolean autoFlush, Charset charset) {
        this(autoFlush, out, Objects.requireNonNull(charset));
    }

    public PrintStream(String name) throws FileNotFoundException {
        this(new File(name));
    }

    public PrintStream(String name, String encoding) throws FileNotFoundException, UnsupportedEncodingException {
        this(new File(name), encoding);
    }

    public PrintStream(String name, Charset charset) throws IOException {
        this(new File(name), charset);
    }

    public PrintStream(File file) throws FileNotFoundException {
        this(new FileOutputStream(file));
    }

    public PrintStream(File file, String encoding) throws FileNotFoundException, UnsupportedEncodingException {
        this(new FileOutputStream(file), false, encoding);
    }

    public PrintStream(File file, Charset charset) throws IOException {
        this(new FileOutputStream(file), false, charset);
    }

    public void print(String text) {
        emit((text == null ? "null" : text).toCharArray(), false);
    }

    public void print(char[] text) {
        emit(text, false);
    }

    public void println() {
        emit(new char[0], true);
    }

    public void println(String text) {
        emit((text == null ? "null" : text).toCharArray(), true);
    }

    public void println(char[] text) {
        emit(text, true);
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

    public void print(Object value) {
        print(String.valueOf(value));
    }

    public void println(Object value) {
        println(String.valueOf(value));
    }

    public PrintStream printf(String format, Object... arguments) {
        return format(format, arguments);
    }

    public PrintStream printf(Locale locale, String format, Object... arguments) {
        return format(locale, format, arguments);
    }

    public PrintStream format(String format, Object... arguments) {
        return format((Locale) null, format, arguments);
    }

    public PrintStream format(Locale locale, String format, Object... arguments) {
        if (Printf.mayCallBack(arguments)) {
            synchronized (this) {
                Printf.format(this::print, locale, format, arguments);
            }
            return this;
        }
        StringBuilder text = new StringBuilder();
        try {
            Printf.format(text, locale, format, arguments);
        } finally {
            print(text.toString());
        }
        return this;
    }

    @Override
    public PrintStream append(CharSequence text) {
        print(String.valueOf(text));
        return this;
    }

    @Override
    public PrintStream append(CharSequence text, int start, int end) {
        return append(String.valueOf(text).substring(start, end));
    }

    @Override
    public PrintStream append(char c) {
        print(c);
        return this;
    }

    @Override
    public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
    }

    public void writeBytes(byte[] bytes) {
        write(bytes, 0, bytes.length);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        if (standard != null) {
            standard.write(bytes, offset, length, this);
            return;
        }
        synchronized (this) {
            try {
                out.write(bytes, offset, length);
                if (autoFlush) {
                    out.flush();
                }
            } catch (IOException failure) {
                failed = true;
            }
        }
    }

    @Override
    public void flush() {
        if (standard != null) {
            standard.print(new char[0], false, this);
            return;
        }
        synchronized (this) {
            try {
                out.flush();
            } catch (IOException failure) {
                failed = true;
            }
        }
    }

    @Override
    public synchronized void close() {
        try {
            super.close();
        } catch (IOException failure) {
            failed = true;
        }
    }

    public boolean checkError() {
        flush();
        return failed;
    }

    protected void setError() {
        failed = true;
    }

    protected void clearError() {
        failed = false;
    }

    public Charset charset() {
        return charset != null ? charset : Charset.defaultCharset();
    }

    private void emit(char[] text, boolean endLine) {
        if (charset != null) {
            writeBytes(new String(text).concat(endLine ? "\n" : "").getBytes(charset));
        } else if (standard != null) {
            standard.print(text, endLine, this);
        } else {
            writeBytes(new String(text).concat(endLine ? "\n" : "").getBytes());
        }
    }
}
