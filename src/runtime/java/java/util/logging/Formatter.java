package java.util.logging;

import java.text.MessageFormat;

/** Turns log records into text. */
public abstract class Formatter {
    protected Formatter() {}

    public abstract String format(LogRecord record);

    public String getHead(Handler handler) {
        return "";
    }

    public String getTail(Handler handler) {
        return "";
    }

    public String formatMessage(LogRecord record) {
        String message = record.getMessage();
        if (!usesParameters(record)) {
            return message;
        }
        try {
            return MessageFormat.format(message, record.getParameters());
        } catch (RuntimeException unfit) {
            return message;
        }
    }

    static boolean usesParameters(LogRecord record) {
        Object[] parameters = record.getParameters();
        return parameters != null && parameters.length > 0 && record.getMessage() != null
                && record.getMessage().matches("(?s).*\\{\\d.*");
    }
}
