package jtvm.files;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitResult;
import java.nio.file.FileVisitor;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;

/** A walk over a tree of files, depth first. A folder is listed when the walk comes to it. */
public final class Walk {
    public enum Kind { FILE, FOLDER_BEGINS, FOLDER_ENDS }

    /** There is either a status or a failure, but for the end of a folder. */
    public record Event(Kind kind, Path path, Status status, IOException failure) {}

    private record Level(Path folder, ArrayDeque<String> names) {}

    /** Linux gives up on a path with more symbolic links than this, which ends a cycle. */
    private static final int MOST_LINKS = 40;

    private final ArrayDeque<Level> levels = new ArrayDeque<>();
    private final int maxDepth;
    private final boolean followsLinks;
    private Path start;

    public Walk(Path start, int maxDepth, boolean followsLinks) {
        if (maxDepth < 0) {
            throw new IllegalArgumentException("'maxDepth' is negative");
        }
        this.start = Objects.requireNonNull(start);
        this.maxDepth = maxDepth;
        this.followsLinks = followsLinks;
    }

    /** Null at the end. */
    public Event next() {
        if (start != null) {
            Path first = start;
            start = null;
            return visit(first);
        }
        if (levels.isEmpty()) {
            return null;
        }
        String name = levels.peek().names().poll();
        return name == null ? new Event(Kind.FOLDER_ENDS, levels.pop().folder(), null, null)
                            : visit(levels.peek().folder().resolve(name));
    }

    public void accept(FileVisitor<? super Path> visitor) throws IOException {
        for (Event event = next(); event != null; event = next()) {
            FileVisitResult result = Objects.requireNonNull(switch (event.kind()) {
                case FILE ->
                    event.failure() == null ? visitor.visitFile(event.path(), event.status())
                                            : visitor.visitFileFailed(event.path(), event.failure());
                case FOLDER_BEGINS -> visitor.preVisitDirectory(event.path(), event.status());
                case FOLDER_ENDS -> visitor.postVisitDirectory(event.path(), null);
            });
            if (result == FileVisitResult.TERMINATE) {
                return;
            }
            if (result != FileVisitResult.CONTINUE && event.kind() == Kind.FOLDER_BEGINS) {
                levels.pop();
            }
            if (result == FileVisitResult.SKIP_SIBLINGS && !levels.isEmpty()) {
                levels.peek().names().clear();
            }
        }
    }

    /** The files and folders, lazily but for the first. */
    public Stream<Event> stream() throws IOException {
        Event first = next();
        if (first.failure() != null) {
            throw first.failure();
        }
        return Stream.iterate(first, event -> event != null, previous -> nextEntry());
    }

    private Event nextEntry() {
        Event event = next();
        while (event != null && event.kind() == Kind.FOLDER_ENDS) {
            event = next();
        }
        if (event != null && event.failure() != null) {
            throw new UncheckedIOException(event.failure());
        }
        return event;
    }

    private Event visit(Path path) {
        String text = DiskPath.textOf(path);
        try {
            Status status = Disk.status(text, false);
            if (status.isSymbolicLink() && followsLinks) {
                status = Objects.requireNonNullElse(Disk.find(text, true), status);
                if (levels.size() >= MOST_LINKS) {
                    throw new FileSystemLoopException(text);
                }
            }
            if (!status.isDirectory() || levels.size() == maxDepth) {
                return new Event(Kind.FILE, path, status, null);
            }
            levels.push(new Level(path, new ArrayDeque<>(Arrays.asList(Disk.list(text)))));
            return new Event(Kind.FOLDER_BEGINS, path, status, null);
        } catch (FileSystemException failure) {
            return new Event(Kind.FILE, path, null, failure);
        }
    }
}
