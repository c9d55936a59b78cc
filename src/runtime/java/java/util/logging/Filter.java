package java.util.logging;

/** Chooses log records. */
@FunctionalInterface
public interface Filter {
    boolean isLoggable(LogRecord record);
}
