package java.util.logging;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.text.MessageFormat;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.text.CivilTime;

/** Writes messages of level INFO and above to standard error, as java's default handler does. */
public class Logger {
    private static final Map<String, Logger> LOGGERS = new HashMap<>();
    private static final Gate GATE = new Gate(null);

    /** Held while the parameters of a message are turned into text, which holds up every other message. */
    private static final Object HANDLER = new Object();
    private final String name;
    private volatile Level level;

    private Logger(String name) {
        this.name = Objects.requireNonNull(name);
    }

    public static Logger getLogger(String name) {
        synchronized (GATE) {
            return LOGGERS.computeIfAbsent(name, Logger::new);
        }
    }

    public static Logger getGlobal() {
        return getLogger("global");
    }

    public String getName() {
        return name;
    }

    public Level getLevel() {
        return level;
    }

    public void setLevel(Level level) {
        this.level = level;
    }

    public boolean isLoggable(Level importance) {
        return importance.intValue() >= Objects.requireNonNullElse(level, Level.INFO).intValue();
    }

    public void severe(String message) {
        log(Level.SEVERE, message);
    }

    public void severe(Supplier<String> message) {
        if (isLoggable(Level.SEVERE)) {
            log(Level.SEVERE, message.get());
        }
    }

    public void warning(String message) {
        log(Level.WARNING, message);
    }

    public void warning(Supplier<String> message) {
        if (isLoggable(Level.WARNING)) {
            log(Level.WARNING, message.get());
        }
    }

    public void info(String message) {
        log(Level.INFO, message);
    }

    public void info(Supplier<String> message) {
        if (isLoggable(Level.INFO)) {
            log(Level.INFO, message.get());
        }
    }

    public void config(String message) {
        log(Level.CONFIG, message);
    }

    public void config(Supplier<String> message) {
        if (isLoggable(Level.CONFIG)) {
            log(Level.CONFIG, message.get());
        }
    }

    public void fine(String message) {
        log(Level.FINE, message);
    }

    public void fine(Supplier<String> message) {
        if (isLoggable(Level.FINE)) {
            log(Level.FINE, message.get());
        }
    }

    public void finer(String message) {
        log(Level.FINER, message);
    }

    public void finer(Supplier<String> message) {
        if (isLoggable(Level.FINER)) {
            log(Level.FINER, message.get());
        }
    }

    public void finest(String message) {
        log(Level.FINEST, message);
    }

    public void finest(Supplier<String> message) {
        if (isLoggable(Level.FINEST)) {
            log(Level.FINEST, message.get());
        }
    }

    public void log(Level importance, String message) {
        log(importance, message, (Throwable) null);
    }

    public void log(Level importance, String message, Object parameter) {
        log(importance, message, new Object[] {parameter});
    }

    public void log(Level importance, String message, Object[] parameters) {
        if (!isPrinted(importance)) {
            return;
        }
        if (!message.matches("(?s).*\\{\\d.*")) {
            log(importance, message);
            return;
        }
        synchronized (HANDLER) {
            log(importance, MessageFormat.format(message, parameters));
        }
    }

    public void log(Level importance, String message, Throwable thrown) {
        if (!isPrinted(importance)) {
            return;
        }
        StringWriter text = new StringWriter();
        text.write(
                new CivilTime(Instant.now()).format("MMM dd, yyyy h:mm:ss a ")
                        + name
                        + "\n"
                        + importance
                        + ": "
                        + message
                        + "\n");
        if (thrown != null) {
            thrown.printStackTrace(new PrintWriter(text));
        }
        System.err.print(text);
        Vm.passMonitor(HANDLER);
    }

    private boolean isPrinted(Level importance) {
        return isLoggable(importance) && importance.intValue() >= Level.INFO.intValue();
    }
}
