package java.util;

import java.io.Closeable;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.Flushable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import jtvm.text.Printf;

/** Appends formatted text to a destination. */
public final class Formatter implements Closeable, Flushable {
    private final Appendable out;
    private final Locale locale;
    private IOException failure;

    public Formatter() {
        this(new StringBuilder());
    }

    public Formatter(Locale locale) {
        this(new StringBuilder(), locale);
    }

    public Formatter(Appendable out) {
        this(out, Locale.getDefault());
    }

    public Formatter(PrintStream out) {
        this((Appendable) out);
    }

    public Formatter(OutputStream out) {
        this(new OutputStreamWriter(out));
    }

    public Formatter(String name) throws FileNotFoundException {
        this(new File(name));
    }

    public Formatter(File file) throws FileNotFoundException {
        this(new FileOutputStream(file));
    }

    public Formatter(Appendable out, Locale locale) {
        this.out = out == null ? new StringBuilder() : out;
        this.locale = locale;
    }

    public Formatter format(String format, Object... arguments) {
        return format(locale, format, arguments);
    }

    public Formatter format(Locale locale, String format, Object... arguments) {
        Printf.format(this::append, locale, format, arguments);
        return this;
    }

    public Appendable out() {
        return out;
    }

    public Locale locale() {
        return locale;
    }

    public IOException ioException() {
        return failure;
    }

    @Override
    public String toString() {
        return out.toString();
    }

    @Override
    public void flush() {
        try {
            if (out instanceof Flushable destination) {
                destination.flush();
            }
        } catch (IOException exception) {
            failure = exception;
        }
    }

    @Override
    public void close() {
        try {
            if (out instanceof Closeable destination) {
                destination.close();
            }
        } catch (IOException exception) {
            failure = exception;
        }
    }

    private void append(String piece) {
        try {
            if (!piece.isEmpty()) {
                out.append(piece);
            }
        } catch (IOException exception) {
            failure = exception;
        }
    }
}
