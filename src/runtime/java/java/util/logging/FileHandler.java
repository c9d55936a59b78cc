package java.util.logging;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import jtvm.files.Mounts;
import jtvm.util.Checks;

/** Writes records to a file, or to a ring of files of a limited size. */
public class FileHandler extends StreamHandler {
    private final String pattern;
    private final long limit;
    private final int count;

    public FileHandler(String pattern) throws IOException, SecurityException {
        this(pattern, false);
    }

    public FileHandler(String pattern, boolean append) throws IOException, SecurityException {
        this(pattern, 0, 1, append);
    }

    public FileHandler(String pattern, int limit, int count) throws IOException, SecurityException {
        this(pattern, limit, count, false);
    }

    public FileHandler(String pattern, int limit, int count, boolean append) throws IOException, SecurityException {
        this(pattern, (long) limit, count, append);
    }

    public FileHandler(String pattern, long limit, int count, boolean append) throws IOException {
        Checks.argument(!pattern.isEmpty() && limit >= 0 && count > 0);
        this.pattern = pattern;
        this.limit = limit;
        this.count = count;
        configure(Level.ALL, new XMLFormatter());
        if (append) {
            setOutputStream(new FileOutputStream(file(0), true));
        } else {
            rotate();
        }
    }

    @Override
    public synchronized void publish(LogRecord record) {
        if (!isLoggable(record)) {
            return;
        }
        super.publish(record);
        flush();
        try {
            if (limit > 0 && file(0).length() >= limit) {
                rotate();
            }
        } catch (IOException failure) {
            reportError(null, failure, ErrorManager.OPEN_FAILURE);
        }
    }

    private void rotate() throws IOException {
        super.close();
        for (int age = count - 2; age >= 0; age--) {
            file(age).renameTo(file(age + 1));
        }
        setOutputStream(new FileOutputStream(file(0)));
    }

    private File file(int age) {
        String name = count > 1 && !pattern.contains("%g") ? pattern + ".%g" : pattern;
        return new File(name.replace("%g", Integer.toString(age))
                        .replace("%u", "0")
                        .replace("%t", Mounts.TEMPORARY)
                        .replace("%h", Mounts.HOME)
                        .replace("%%", "%"));
    }
}
