package java.util.logging;

import java.util.ArrayDeque;
import java.util.Objects;
import jtvm.util.Checks;

/** Keeps the latest records, and passes them on when an important one comes. */
public class MemoryHandler extends Handler {
    private final Handler target;
    private final int size;
    private final ArrayDeque<LogRecord> kept = new ArrayDeque<>();
    private volatile Level pushLevel;

    public MemoryHandler(Handler target, int size, Level pushLevel) {
        Checks.argument(size > 0);
        this.target = Objects.requireNonNull(target);
        this.size = size;
        this.pushLevel = Objects.requireNonNull(pushLevel);
        configure(Level.ALL, new SimpleFormatter());
    }

    @Override
    public synchronized void publish(LogRecord record) {
        if (!isLoggable(record)) {
            return;
        }
        if (kept.size() == size) {
            kept.remove();
        }
        kept.add(record);
        if (record.getLevel().intValue() >= pushLevel.intValue()) {
            push();
        }
    }

    public synchronized void push() {
        while (!kept.isEmpty()) {
            target.publish(kept.remove());
        }
    }

    @Override
    public void flush() {
        target.flush();
    }

    @Override
    public void close() throws SecurityException {
        target.close();
        setLevel(Level.OFF);
    }

    public Level getPushLevel() {
        return pushLevel;
    }

    public synchronized void setPushLevel(Level level) throws SecurityException {
        pushLevel = Objects.requireNonNull(level);
    }
}
