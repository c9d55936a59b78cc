package java.util.logging;

import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UnsupportedEncodingException;
import java.io.Writer;
import java.nio.charset.Charset;
import java.util.Objects;

/** Writes records to a stream, and holds them back until it is flushed. */
public class StreamHandler extends Handler {
    private OutputStream out;
    private volatile Writer writer;
    private boolean hasHead;

    public StreamHandler() {
        configure(Level.INFO, new SimpleFormatter());
    }

    public StreamHandler(OutputStream out, Formatter formatter) {
        configure(Level.INFO, formatter);
        attach(out);
    }

    @Override
    public boolean isLoggable(LogRecord record) {
        return writer != null && super.isLoggable(record);
    }

    @Override
    public synchronized void publish(LogRecord record) {
        if (!isLoggable(record)) {
            return;
        }
        String text;
        try {
            text = getFormatter().format(record);
        } catch (Exception failure) {
            reportError(null, failure, ErrorManager.FORMAT_FAILURE);
            return;
        }
        try {
            writeHead();
            writer.write(text);
        } catch (Exception failure) {
            reportError(null, failure, ErrorManager.WRITE_FAILURE);
        }
    }

    @Override
    public synchronized void flush() {
        try {
            if (writer != null) {
                writer.flush();
            }
        } catch (Exception failure) {
            reportError(null, failure, ErrorManager.FLUSH_FAILURE);
        }
    }

    @Override
    public synchronized void close() throws SecurityException {
        detach();
    }

    @Override
    public synchronized void setEncoding(String encoding) throws SecurityException, UnsupportedEncodingException {
        super.setEncoding(encoding);
        if (out != null) {
            flush();
            attach(out);
        }
    }

    protected synchronized void setOutputStream(OutputStream out) throws SecurityException {
        Objects.requireNonNull(out);
        detach();
        hasHead = false;
        attach(out);
    }

    private void attach(OutputStream out) {
        this.out = out;
        String encoding = getEncoding();
        writer = new OutputStreamWriter(out, encoding == null ? Charset.defaultCharset() : Charset.forName(encoding));
    }

    private void writeHead() throws IOException {
        if (!hasHead) {
            writer.write(getFormatter().getHead(this));
            hasHead = true;
        }
    }

    private void detach() {
        if (writer == null) {
            return;
        }
        try {
            writeHead();
            writer.write(getFormatter().getTail(this));
            writer.close();
        } catch (Exception failure) {
            reportError(null, failure, ErrorManager.CLOSE_FAILURE);
        }
        writer = null;
        out = null;
    }
}
