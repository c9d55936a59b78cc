package java.util.logging;

/** Formats records as XML. */
public class XMLFormatter extends Formatter {
    public XMLFormatter() {}

    @Override
    public String getHead(Handler handler) {
        String encoding = handler == null || handler.getEncoding() == null ? "UTF-8" : handler.getEncoding();
        return "<?xml version=\"1.0\" encoding=\"" + encoding
                + "\" standalone=\"no\"?>\n<!DOCTYPE log SYSTEM \"logger.dtd\">\n<log>\n";
    }

    @Override
    public String getTail(Handler handler) {
        return "</log>\n";
    }

    @Override
    public String format(LogRecord record) {
        String text = element(1, "date", record.getInstant()) + element(1, "millis", record.getMillis())
                + element(1, "sequence", record.getSequenceNumber()) + element(1, "logger", record.getLoggerName())
                + element(1, "level", record.getLevel()) + element(1, "class", record.getSourceClassName())
                + element(1, "method", record.getSourceMethodName()) + element(1, "thread", record.getLongThreadID())
                + element(1, "message", formatMessage(record));
        return "<record>\n" + text + (record.getThrown() == null ? "" : exception(record.getThrown())) + "</record>\n";
    }

    private static String exception(Throwable thrown) {
        StringBuilder text = new StringBuilder("  <exception>\n").append(element(2, "message", thrown));
        for (StackTraceElement frame : thrown.getStackTrace()) {
            text.append("    <frame>\n")
                    .append(element(3, "class", frame.getClassName()))
                    .append(element(3, "method", frame.getMethodName()))
                    .append(element(3, "line", frame.getLineNumber()))
                    .append("    </frame>\n");
        }
        return text.append("  </exception>\n").toString();
    }

    private static String element(int depth, String tag, Object value) {
        if (value == null) {
            return "";
        }
        String text = value.toString().replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
        return "  ".repeat(depth) + "<" + tag + ">" + text + "</" + tag + ">\n";
    }
}
