package java.nio.file;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import jtvm.files.DiskPath;
import jtvm.files.PathText;

/** The name of a file, as a sequence of names. */
public interface Path extends Comparable<Path>, Iterable<Path> {
    static Path of(String first, String... more) {
        String text = Objects.requireNonNull(first);
        for (String next : more) {
            if (!next.isEmpty()) {
                text = text.isEmpty() ? next : text + "/" + next;
            }
        }
        return DiskPath.parse(text);
    }

    static Path of(URI uri) {
        if (uri.isAbsolute() && !uri.getScheme().equalsIgnoreCase("file")) {
            throw new FileSystemNotFoundException("Provider \"" + uri.getScheme() + "\" not installed");
        }
        return of(PathText.of(uri));
    }

    FileSystem getFileSystem();

    boolean isAbsolute();

    Path getRoot();

    Path getFileName();

    Path getParent();

    int getNameCount();

    Path getName(int index);

    Path subpath(int from, int to);

    boolean startsWith(Path other);

    boolean endsWith(Path other);

    Path normalize();

    Path resolve(Path other);

    Path relativize(Path other);

    URI toUri();

    Path toAbsolutePath();

    Path toRealPath(LinkOption... options) throws IOException;

    @Override
    int compareTo(Path other);

    default boolean startsWith(String other) {
        return startsWith(getFileSystem().getPath(other));
    }

    default boolean endsWith(String other) {
        return endsWith(getFileSystem().getPath(other));
    }

    default Path resolve(String other) {
        return resolve(getFileSystem().getPath(other));
    }

    default Path resolve(Path first, Path... more) {
        Path path = resolve(first);
        for (Path next : more) {
            path = path.resolve(next);
        }
        return path;
    }

    default Path resolve(String first, String... more) {
        Path path = resolve(first);
        for (String next : more) {
            path = path.resolve(next);
        }
        return path;
    }

    default Path resolveSibling(Path other) {
        Objects.requireNonNull(other);
        Path parent = getParent();
        return parent == null ? other : parent.resolve(other);
    }

    default Path resolveSibling(String other) {
        return resolveSibling(getFileSystem().getPath(other));
    }

    default File toFile() {
        return new File(toString());
    }

    @Override
    default Iterator<Path> iterator() {
        Path[] names = new Path[getNameCount()];
        for (int i = 0; i < names.length; i++) {
            names[i] = getName(i);
        }
        return List.of(names).iterator();
    }
}
