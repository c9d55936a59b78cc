package java.util.logging;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Objects;

/** Formats a record as a line or two for people. */
public class SimpleFormatter extends Formatter {
    private static final String PROPERTY = "java.util.logging.SimpleFormatter.format";
    private static final String USUAL = "%1$tb %1$td, %1$tY %1$tl:%1$tM:%1$tS %1$Tp %2$s%n%4$s: %5$s%6$s%n";

    private final String format = System.getProperty(
            PROPERTY, Objects.requireNonNullElse(LogManager.getLogManager().getProperty(PROPERTY), USUAL));

    public SimpleFormatter() {}

    @Override
    public String format(LogRecord record) {
        return format(record, record.getInstant());
    }

    final String format(LogRecord record, Instant time) {
        String source = record.getSourceClassName() == null ? record.getLoggerName()
                                                            : record.getSourceClassName()
                        + (record.getSourceMethodName() == null ? "" : " " + record.getSourceMethodName());
        StringWriter trace = new StringWriter();
        if (record.getThrown() != null) {
            trace.write('\n');
            record.getThrown().printStackTrace(new PrintWriter(trace))
            ;
        }
        return String.format(format, time.atZone(ZoneId.systemDefault()), source, record.getLoggerName(),
                record.getLevel().getLocalizedName(), formatMessage(record), trace);
    }
}
