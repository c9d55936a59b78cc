package java.util.logging;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** A named source of log records, which go to its handlers and those of its parents. */
public class Logger {
    public static final String GLOBAL_LOGGER_NAME = "global";

    final String name;

    /** One volatile field for all, so that a message takes few steps. */
    private volatile Settings settings = new Settings(null, null, null, true, List.of());

    protected Logger(String name, String bundleName) {
        if (bundleName != null) {
            throw new NoSuchMethodError("jtvm's loggers have no resource bundles");
        }
        this.name = name;
    }

    static Logger newRoot() {
        Logger root = new Logger("", null);
        root.settings = new Settings(null, Level.INFO, null, true, null);
        return root;
    }

    public static Logger getLogger(String name) {
        return LogManager.getLogManager().register(new Logger(name, null));
    }

    public static final Logger getGlobal() {
        return getLogger(GLOBAL_LOGGER_NAME);
    }

    public static Logger getAnonymousLogger() {
        Logger logger = new Logger(null, null);
        logger.setParent(LogManager.getLogManager().root);
        return logger;
    }

    public String getName() {
        return name;
    }

    public Logger getParent() {
        return parent();
    }

    public void setParent(Logger parent) {
        adopt(Objects.requireNonNull(parent), null);
    }

    public Level getLevel() {
        return settings.level();
    }

    public void setLevel(Level level) throws SecurityException {
        change(old -> new Settings(old.parent(), level, old.filter(), old.usesParents(), old.handlers()));
    }

    public Filter getFilter() {
        return settings.filter();
    }

    public void setFilter(Filter filter) throws SecurityException {
        change(old -> new Settings(old.parent(), old.level(), filter, old.usesParents(), old.handlers()));
    }

    public boolean getUseParentHandlers() {
        return settings.usesParents();
    }

    public void setUseParentHandlers(boolean uses) {
        change(old -> new Settings(old.parent(), old.level(), old.filter(), uses, old.handlers()));
    }

    public Handler[] getHandlers() {
        return settings.currentHandlers().toArray(new Handler[0]);
    }

    public void addHandler(Handler handler) throws SecurityException {
        if (handler.getClass() != ConsoleHandler.class) {
            LogManager.getLogManager().closeAtExit();
        }
        changeHandlers(handlers -> handlers.add(handler));
    }

    public void removeHandler(Handler handler) throws SecurityException {
        changeHandlers(handlers -> {
            for (int i = 0; i < handlers.size(); i++) {
                if (handlers.get(i) == handler) {
                    handlers.remove(i);
                    return;
                }
            }
        });
    }

    public boolean isLoggable(Level level) {
        Settings nearest = settings;
        while (nearest.level() == null && nearest.parent() != null) {
            nearest = nearest.parent().settings;
        }
        int least = Objects.requireNonNullElse(nearest.level(), Level.INFO).intValue();
        return level.intValue() >= least && least != Level.OFF.intValue();
    }

    public void log(LogRecord record) {
        Settings current = settings;
        if (!isLoggable(record.getLevel()) || current.filter() != null && !current.filter().isLoggable(record)) {
            return;
        }
        while (current != null) {
            for (Handler handler : current.currentHandlers()) {
                handler.publish(record);
            }
            current = current.usesParents() && current.parent() != null ? current.parent().settings : null;
        }
    }

    public void log(Level level, String message) {
        if (isLoggable(level)) {
            log(newRecord(level, message));
        }
    }

    public void log(Level level, Supplier<String> message) {
        if (isLoggable(level)) {
            log(level, message.get());
        }
    }

    public void log(Level level, String message, Object parameter) {
        log(level, message, new Object[] {parameter});
    }

    public void log(Level level, String message, Object[] parameters) {
        if (isLoggable(level)) {
            LogRecord record = newRecord(level, message);
            record.setParameters(parameters)
            ;
            log(record);
        }
    }

    public void log(Level level, String message, Throwable thrown) {
        if (isLoggable(level)) {
            LogRecord record = newRecord(level, message);
            record.setThrown(thrown)
            ;
            log(record);
        }
    }

    public void log(Level level, Throwable thrown, Supplier<String> message) {
        if (isLoggable(level)) {
            log(level, message.get(), thrown);
        }
    }

    public void logp(Level level, String source, String method, String message) {
        if (isLoggable(level)) {
            log(newRecord(level, source, method, message));
        }
    }

    public void logp(Level level, String source, String method, Supplier<String> message) {
        if (isLoggable(level)) {
            logp(level, source, method, message.get());
        }
    }

    public void logp(Level level, String source, String method, String message, Object parameter) {
        logp(level, source, method, message, new Object[] {parameter});
    }

    public void logp(Level level, String source, String method, String message, Object[] parameters) {
        if (isLoggable(level)) {
            LogRecord record = newRecord(level, source, method, message);
            record.setParameters(parameters)
            ;
            log(record);
        }
    }

    public void logp(Level level, String source, String method, String message, Throwable thrown) {
        if (isLoggable(level)) {
            LogRecord record = newRecord(level, source, method, message);
            record.setThrown(thrown)
            ;
            log(record);
        }
    }

    public void logp(Level level, String source, String method, Throwable thrown, Supplier<String> message) {
        if (isLoggable(level)) {
            logp(level, source, method, message.get(), thrown);
        }
    }

    public void severe(String message) {
        log(Level.SEVERE, message);
    }

    public void severe(Supplier<String> message) {
        log(Level.SEVERE, message);
    }

    public void warning(String message) {
        log(Level.WARNING, message);
    }

    public void warning(Supplier<String> message) {
        log(Level.WARNING, message);
    }

    public void info(String message) {
        log(Level.INFO, message);
    }

    public void info(Supplier<String> message) {
        log(Level.INFO, message);
    }

    public void config(String message) {
        log(Level.CONFIG, message);
    }

    public void config(Supplier<String> message) {
        log(Level.CONFIG, message);
    }

    public void fine(String message) {
        log(Level.FINE, message);
    }

    public void fine(Supplier<String> message) {
        log(Level.FINE, message);
    }

    public void finer(String message) {
        log(Level.FINER, message);
    }

    public void finer(Supplier<String> message) {
        log(Level.FINER, message);
    }

    public void finest(String message) {
        log(Level.FINEST, message);
    }

    public void finest(Supplier<String> message) {
        log(Level.FINEST, message);
    }

    public void entering(String source, String method) {
        logp(Level.FINER, source, method, "ENTRY");
    }

    public void entering(String source, String method, Object parameter) {
        logp(Level.FINER, source, method, "ENTRY {0}", parameter);
    }

    public void entering(String source, String method, Object[] parameters) {
        StringBuilder message = new StringBuilder("ENTRY");
        for (int i = 0; parameters != null && i < parameters.length; i++) {
            message.append(" {").append(i).append('}');
        }
        logp(Level.FINER, source, method, message.toString(), parameters);
    }

    public void exiting(String source, String method) {
        logp(Level.FINER, source, method, "RETURN");
    }

    public void exiting(String source, String method, Object result) {
        logp(Level.FINER, source, method, "RETURN {0}", result);
    }

    public void throwing(String source, String method, Throwable thrown) {
        logp(Level.FINER, source, method, "THROW", thrown);
    }

    final Logger parent() {
        return settings.parent();
    }

    /** The level stays if none is given. */
    final void adopt(Logger parent, Level level) {
        change(old
                -> new Settings(
                        parent, level != null ? level : old.level(), old.filter(), old.usesParents(), old.handlers()));
    }

    private LogRecord newRecord(Level level, String message) {
        LogRecord record = new LogRecord(level, message);
        record.setLoggerName(name)
        ;
        return record;
    }

    private LogRecord newRecord(Level level, String source, String method, String message) {
        LogRecord record = newRecord(level, message);
        record.setSourceClassName(source)
        ;
        record.setSourceMethodName(method)
        ;
        return record;
    }

    private void change(UnaryOperator<Settings> change) {
        synchronized (LogManager.GATE) {
            settings = change.apply(settings);
        }
    }

    private void changeHandlers(Consumer<List<Handler>> change) {
        change(old -> {
            List<Handler> handlers = new ArrayList<>(old.currentHandlers());
            change.accept(handlers);
            return new Settings(old.parent(), old.level(), old.filter(), old.usesParents(), handlers);
        });
    }

    /** The handlers are null for a root that still has the usual one. */
    private record Settings(Logger parent, Level level, Filter filter, boolean usesParents, List<Handler> handlers) {
        List<Handler> currentHandlers() {
            return handlers != null ? handlers : Usual.HANDLERS;
        }
    }

    /** Made when first needed, with the {@code System.err} of that moment. */
    private static final class Usual {
        static final List<Handler> HANDLERS = List.of(new ConsoleHandler());
    }
}
