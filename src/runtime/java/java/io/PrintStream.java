package java.io;

import java.nio.charset.StandardCharsets;
import java.util.Locale;
import jtvm.io.Encoding;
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
    @Calls(to = {"print", "println", "printf", "format", "flush"}, does = Effect.PRINTS),
})
public class PrintStream extends FilterOutputStream implements Appendable, Closeable {
    /** The destination if it is a standard stream, else null. */
    private final StandardOutput standard;

    private final boolean autoFlush;
    private boolean failed;

    public PrintStream(OutputStream out) {
        this(out, false);
    }

    public PrintStream(OutputStream out, boolean autoFlush) {
        super(out);
        if (out == null) {
            throw new NullPointerException("Null output stream");
        }
        this.autoFlush = autoFlush;
        standard = out instanceof StandardOutput direct ? direct : null;
    }

    public PrintStream(OutputStream out, boolean autoFlush, String encoding)
            throws UnsupportedEncodingException {
        this(out, autoFlush);
        if (Encoding.named(encoding) != StandardCharsets.UTF_8) {
            throw new UnsupportedEncodingException(encoding);
        }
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

    private void emit(char[] text, boolean endLine) {
        if (standard != null) {
            standard.print(text, endLine, this);
        } else {
            writeBytes(new String(text).concat(endLine ? "\n" : "").getBytes());
        }
    }
}
