package java.util.logging;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import jtvm.sync.Gate;

/** Keeps the named loggers in a tree, and their configuration. */
public class LogManager {
    /** Guards the tree, and every change to a logger's settings. */
    static final Gate GATE = new Gate(null);

    private static final LogManager SHARED = new LogManager();

    final Logger root = Logger.newRoot();
    private final Map<String, Logger> loggers = new LinkedHashMap<>();
    private volatile Map<String, String> properties = Map.of();
    private boolean closesAtExit;

    protected LogManager() {
        loggers.put("", root);
    }

    public static LogManager getLogManager() {
        return SHARED;
    }

    public Logger getLogger(String name) {
        Objects.requireNonNull(name);
        synchronized (GATE) {
            return loggers.get(name);
        }
    }

    public Enumeration<String> getLoggerNames() {
        synchronized (GATE) {
            return Collections.enumeration(new ArrayList<>(loggers.keySet()));
        }
    }

    public boolean addLogger(Logger logger) {
        return register(logger) == logger;
    }

    public String getProperty(String name) {
        return properties.get(name);
    }

    public void reset() throws SecurityException {
        properties = Map.of();
        for (Logger logger : all()) {
            logger.setLevel(logger == root ? Level.INFO : null);
            for (Handler handler : logger.getHandlers()) {
                logger.removeHandler(handler);
                try {
                    handler.close();
                } catch (Exception ignored) {
                    // One handler's failure must not keep the others open.
                }
            }
        }
    }

    /** Applies the levels, and takes {@code ConsoleHandler} for a handler. Any other class that is named is refused. */
    public void readConfiguration(InputStream in) throws IOException, SecurityException {
        Properties read = new Properties();
        read.load(in);
        Map<String, String> settings = new HashMap<>();
        for (String name : read.stringPropertyNames()) {
            String value = read.getProperty(name).trim();
            settings.put(name, value);
            boolean namesClass = name.endsWith(".handlers") || name.equals("handlers") || name.endsWith(".formatter")
                    || name.endsWith(".filter") || name.equals("config");
            boolean isUsual = name.equals("handlers") && value.equals(ConsoleHandler.class.getName())
                    || name.endsWith("ConsoleHandler.formatter") && value.equals(SimpleFormatter.class.getName());
            if (namesClass && !isUsual && !value.isEmpty()) {
                throw new NoClassDefFoundError("jtvm's LogManager cannot be configured with " + name + "=" + value);
            }
        }
        reset();
        properties = settings;
        for (Logger logger : all()) {
            logger.setLevel(level(logger.getName() + ".level", logger.getLevel()));
        }
        for (String name : settings.keySet()) {
            if (name.endsWith(".level") && !name.endsWith("Handler.level")) {
                Logger.getLogger(name.substring(0, name.length() - ".level".length()));
            }
        }
        if (!settings.getOrDefault("handlers", "").isEmpty()) {
            root.addHandler(new ConsoleHandler());
        }
    }

    Level level(String property, Level usual) {
        String name = getProperty(property);
        return name == null ? usual : Level.parse(name);
    }

    /**
     * Returns the logger that has the name afterwards. A logger's parent is the one with the longest prefix of its
     * name.
     */
    Logger register(Logger logger) {
        String name = Objects.requireNonNull(logger.name);
        synchronized (GATE) {
            Logger known = loggers.get(name);
            if (known != null) {
                return known;
            }
            Logger parent = null;
            for (int end = name.length(); parent == null;) {
                end = Math.max(name.lastIndexOf('.', end - 1), 0);
                parent = loggers.get(name.substring(0, end));
            }
            for (Logger other : loggers.values()) {
                if (other.name.startsWith(name + ".") && other.parent() == parent) {
                    other.adopt(logger, null);
                }
            }
            logger.adopt(parent, level(name + ".level", null));
            loggers.put(name, logger);
            return logger;
        }
    }

    /** As in the JDK, the handlers are closed when the program ends, which flushes them. */
    void closeAtExit() {
        synchronized (GATE) {
            if (closesAtExit) {
                return;
            }
            closesAtExit = true;
        }
        try {
            Runtime.getRuntime().addShutdownHook(new Thread(this::reset, "Logging-Cleaner"));
        } catch (IllegalStateException shuttingDown) {
            // It is too late for a hook, as it would be in the JDK.
        }
    }

    private List<Logger> all() {
        synchronized (GATE) {
            return new ArrayList<>(loggers.values());
        }
    }
}
