package java.util.logging;

import java.io.PrintStream;
import jtvm.lang.Vm;

/** Writes records to what {@code System.err} was when the handler was made. */
public class ConsoleHandler extends StreamHandler {
    private final PrintStream console = System.err;

    public ConsoleHandler() {
        super(System.err, new SimpleFormatter());
    }

    /**
     * Taking the monitor would order the threads that log, and hide their races. So a plain message only waits for it.
     */
    @Override
    public void publish(LogRecord record) {
        Formatter formatter = getFormatter();
        boolean runsNoProgramCode = record != null && getClass() == ConsoleHandler.class
                && formatter.getClass() == SimpleFormatter.class && getFilter() == null
                && !Formatter.usesParameters(record);
        if (!runsNoProgramCode) {
            super.publish(record);
            flush();
            return;
        }
        Vm.passMonitor(this);
        if (record.getLevel().intValue() >= getLevel().intValue()) {
            console.print(((SimpleFormatter) formatter).format(record, record.stamp()));
        }
    }

    @Override
    public void close() {
        flush();
    }
}
