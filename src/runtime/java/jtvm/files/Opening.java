package jtvm.files;

import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.StandardOpenOption;
import java.util.Collection;
import java.util.Objects;

/** How a file is to be opened. */
public record Opening(boolean reads, boolean writes, boolean appends, boolean truncates, boolean creates,
        boolean mustBeNew, boolean deletes) {
    public static final Opening READ = new Opening(true, false, false, false, false, false, false);
    public static final Opening UPDATE = new Opening(true, true, false, false, true, false, false);
    public static final Opening REPLACE = new Opening(false, true, false, true, true, false, false);
    public static final Opening APPEND = new Opening(false, true, true, false, true, false, false);

    public static Opening of(Collection<? extends OpenOption> options) {
        for (OpenOption option : options) {
            if (!(Objects.requireNonNull(option) instanceof StandardOpenOption)
                    && option != LinkOption.NOFOLLOW_LINKS) {
                throw new UnsupportedOperationException(option + " not supported");
            }
        }
        boolean appends = options.contains(StandardOpenOption.APPEND);
        boolean writes = appends || options.contains(StandardOpenOption.WRITE);
        boolean reads = !writes || options.contains(StandardOpenOption.READ);
        boolean truncates = writes && options.contains(StandardOpenOption.TRUNCATE_EXISTING);
        boolean mustBeNew = writes && options.contains(StandardOpenOption.CREATE_NEW);
        boolean creates = mustBeNew || writes && options.contains(StandardOpenOption.CREATE);
        if (appends && (reads || truncates)) {
            throw new IllegalArgumentException(
                    reads ? "READ + APPEND not allowed" : "APPEND + TRUNCATE_EXISTING not allowed");
        }
        return new Opening(reads, writes, appends, truncates, creates, mustBeNew,
                options.contains(StandardOpenOption.DELETE_ON_CLOSE));
    }
}
