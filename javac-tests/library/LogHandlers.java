// The tree of loggers, handlers of each kind, and what is flushed at the end.
import java.io.*;
import java.nio.file.*;
import java.time.Instant;
import java.util.Arrays;
import java.util.logging.*;

public class LogHandlers {
    static class Brief extends Formatter {
        @Override
        public String format(LogRecord record) {
            return record.getLevel() + " " + record.getSourceMethodName() + " " + formatMessage(record) + "\n";
        }
    }

    static final Logger LEAF = Logger.getLogger("a.b.c");
    static final Logger TOP = Logger.getLogger("a");

    public static void main(String[] args) throws Exception {
        var console = new ByteArrayOutputStream();
        System.setErr(new PrintStream(console));
        LEAF.warning("to the console");
        LEAF.log(Level.INFO, "{0} and {1}", new Object[] {1000, "x"});
        LEAF.fine("nowhere");
        show(() -> console.toString().replaceAll("\\w+ \\d\\d, \\d+ \\d+:\\d+:\\d+ [AP]M", "DATE"));
        show(()
                        -> LEAF.getParent().getName() + " " + TOP.getParent().getLevel() + " " + Level.parse("800")
                        + " " + TOP.getParent().getHandlers().length);
        show(() -> Level.parse("LOUD"));

        LogRecord record = new LogRecord(Level.SEVERE, "plain {0");
        record.setInstant(Instant.EPOCH)
        ;
        record.setLoggerName("named")
        ;
        show(() -> new SimpleFormatter().format(record));

        Path folder = Files.createTempDirectory("logs");
        Handler file = new FileHandler(folder + "/log%g", 30, 2);
        file.setFormatter(new Brief());
        TOP.setUseParentHandlers(false);
        TOP.setLevel(Level.ALL);
        TOP.addHandler(file);
        for (int i = 0; i < 5; i++) {
            LEAF.finest("line " + i);
        }
        TOP.removeHandler(file);
        file.close();
        for (String name : new String[] {"log0", "log1"}) {
            show(() -> Files.readAllLines(folder.resolve(name)));
            Files.delete(folder.resolve(name));
        }
        Files.delete(folder);

        Handler held = new StreamHandler(System.out, new Brief());
        held.setLevel(Level.ALL);
        TOP.addHandler(new MemoryHandler(held, 2, Level.WARNING));
        LEAF.info("forgotten");
        LEAF.entering("Source", "method", 7);
        LEAF.severe("pushes");
        System.out.println("before the handler is flushed");
    }

    interface Step {
        Object run() throws Exception;
    }

    static void show(Step step) {
        try {
            Object result = step.run();
            System.out.println(result instanceof Object[] all ? Arrays.deepToString(all) : result);
        } catch (Exception e) {
            System.out.println(e.getClass().getName() + ": " + e.getMessage());
        }
    }
}
