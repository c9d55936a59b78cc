package java.util.logging;

import java.io.Serializable;
import java.time.Instant;
import java.util.Objects;
import jtvm.lang.Stamps;
import jtvm.lang.Vm;
import jtvm.sync.Gate;

/** One message on its way to the handlers. */
public class LogRecord implements Serializable {
    private static final Gate GATE = new Gate(null);
    private static final long UNNUMBERED = -1;
    private static long count;

    private Level level;
    private String message;
    private Object[] parameters;
    private Throwable thrown;
    private String loggerName;
    private String sourceClass;
    private String sourceMethod;
    private boolean knowsSource;
    private final transient Thread thread = Thread.currentThread();
    private Long threadId;
    private Instant instant = Instant.ofEpochMilli(Stamps.now());

    /** Where schedules vary, a record is numbered only on request, so that logging is no conflict between threads. */
    private long number = Vm.isObserved() ? UNNUMBERED : nextNumber();

    public LogRecord(Level level, String message) {
        this.level = Objects.requireNonNull(level);
        this.message = message;
    }

    public Level getLevel() {
        return level;
    }

    public void setLevel(Level level) {
        this.level = Objects.requireNonNull(level);
    }

    public String getMessage() {
        return message;
    }

    public void setMessage(String message) {
        this.message = message;
    }

    public Object[] getParameters() {
        return parameters;
    }

    public void setParameters(Object[] parameters) {
        this.parameters = parameters;
    }

    public Throwable getThrown() {
        return thrown;
    }

    public void setThrown(Throwable thrown) {
        this.thrown = thrown;
    }

    public String getLoggerName() {
        return loggerName;
    }

    public void setLoggerName(String name) {
        loggerName = name;
    }

    public String getSourceClassName() {
        findSource();
        return sourceClass;
    }

    public void setSourceClassName(String name) {
        sourceClass = name;
        knowsSource = true;
    }

    public String getSourceMethodName() {
        findSource();
        return sourceMethod;
    }

    public void setSourceMethodName(String name) {
        sourceMethod = name;
        knowsSource = true;
    }

    public long getLongThreadID() {
        return threadId != null ? threadId : thread.getId();
    }

    public LogRecord setLongThreadID(long id) {
        threadId = id;
        return this;
    }

    @Deprecated
    public int getThreadID() {
        return (int) getLongThreadID();
    }

    @Deprecated
    public void setThreadID(int id) {
        setLongThreadID(id);
    }

    public long getMillis() {
        return Stamps.reveal(instant.toEpochMilli());
    }

    @Deprecated
    public void setMillis(long millis) {
        instant = Instant.ofEpochMilli(millis);
    }

    public Instant getInstant() {
        getMillis();
        return instant;
    }

    public void setInstant(Instant instant) {
        this.instant = Objects.requireNonNull(instant);
    }

    public long getSequenceNumber() {
        synchronized (GATE) {
            if (number == UNNUMBERED) {
                Vm.assume("log records are numbered in the order in which their numbers are asked for");
                number = nextNumber();
            }
            return number;
        }
    }

    public void setSequenceNumber(long number) {
        this.number = number;
    }

    /** For text that only goes to the console. */
    Instant stamp() {
        return instant;
    }

    private static long nextNumber() {
        synchronized (GATE) {
            return count++;
        }
    }

    /** The source is the caller of the logger, if that is still on the stack. */
    private void findSource() {
        if (knowsSource) {
            return;
        }
        knowsSource = true;
        boolean inLogger = false;
        for (StackTraceElement frame : new Throwable().getStackTrace()) {
            boolean isLogger = frame.getClassName().equals(Logger.class.getName());
            if (inLogger && !isLogger) {
                sourceClass = frame.getClassName();
                sourceMethod = frame.getMethodName();
                return;
            }
            inLogger = isLogger;
        }
    }
}
