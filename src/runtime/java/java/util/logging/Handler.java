package java.util.logging;

import java.io.UnsupportedEncodingException;
import java.util.Objects;
import jtvm.charset.Charsets;

/** A destination of log records. */
public abstract class Handler {
    private volatile Level level = Level.ALL;
    private volatile Filter filter;
    private volatile Formatter formatter;
    private volatile String encoding;
    private volatile ErrorManager errors = new ErrorManager();

    protected Handler() {}

    public abstract void publish(LogRecord record);

    public abstract void flush();

    public abstract void close() throws SecurityException;

    public boolean isLoggable(LogRecord record) {
        int least = getLevel().intValue();
        if (record == null || record.getLevel().intValue() < least || least == Level.OFF.intValue()) {
            return false;
        }
        Filter chosen = getFilter();
        return chosen == null || chosen.isLoggable(record);
    }

    public Level getLevel() {
        return level;
    }

    public synchronized void setLevel(Level level) throws SecurityException {
        this.level = Objects.requireNonNull(level);
    }

    public Filter getFilter() {
        return filter;
    }

    public synchronized void setFilter(Filter filter) throws SecurityException {
        this.filter = filter;
    }

    public Formatter getFormatter() {
        return formatter;
    }

    public synchronized void setFormatter(Formatter formatter) throws SecurityException {
        this.formatter = Objects.requireNonNull(formatter);
    }

    public String getEncoding() {
        return encoding;
    }

    public synchronized void setEncoding(String encoding) throws SecurityException, UnsupportedEncodingException {
        if (encoding != null) {
            Charsets.named(encoding);
        }
        this.encoding = encoding;
    }

    public ErrorManager getErrorManager() {
        return errors;
    }

    public synchronized void setErrorManager(ErrorManager errors) {
        this.errors = Objects.requireNonNull(errors);
    }

    protected void reportError(String message, Exception cause, int code) {
        errors.error(message, cause, code);
    }

    /** Takes the level that the configuration has for this class of handler, without calling a subclass. */
    final void configure(Level usual, Formatter formatter) {
        level = LogManager.getLogManager().level(getClass().getName() + ".level", usual);
        this.formatter = Objects.requireNonNull(formatter);
    }
}
