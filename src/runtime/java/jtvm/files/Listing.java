package jtvm.files;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Objects;
import java.util.logging.Filter;
import java.util.stream.Stream;

/** The entries that a folder had when it was opened. */
public final class Listing implements DirectoryStream<Path> {
    private final Path folder;
    private final String[] names;
    private final Filter<? super Path> filter;
    private boolean iterated;
    private volatile boolean closed;

    public Listing(Path folder, Filter<? super Path> filter) throws IOException {
        this.folder = folder;
        this.filter = Objects.requireNonNull(filter);
        if (!Disk.status(DiskPath.textOf(folder), true).isDirectory()) {
            throw new NotDirectoryException(folder.toString());
        }
        names = Disk.list(folder.toString());
    }

    public Stream<Path> stream() {
        return Arrays.stream(names).takeWhile(name -> !closed).map(folder::resolve).filter(this::accepts);
    }

    @Override
    public synchronized Iterator<Path> iterator() {
        if (closed || iterated) {
            throw new IllegalStateException(closed ? "Directory stream is closed" : "Iterator already obtained");
        }
        iterated = true;
        return stream().iterator();
    }

    @Override
    public void close() {
        closed = true;
    }

    private boolean accepts(Path entry) {
        try {
            return filter.accept(entry);
        } catch (IOException failure) {
            throw new DirectoryIteratorException(failure);
        }
    }
}
