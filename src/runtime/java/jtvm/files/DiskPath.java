package jtvm.files;

import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.ProviderMismatchException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import jtvm.util.Checks;

/** A path of the default file system. The empty path has one name, which is empty. */
public final class DiskPath implements Path {
    private final String text;

    private DiskPath(String text) {
        this.text = text;
    }

    public static Path parse(String text) {
        if (text.indexOf(0) >= 0) {
            throw new InvalidPathException(text, "Nul character not allowed");
        }
        return new DiskPath(PathText.tidy(text));
    }

    public static String textOf(Path path) {
        if (Objects.requireNonNull(path) instanceof DiskPath own) {
            return own.text;
        }
        throw new ProviderMismatchException();
    }

    @Override
    public FileSystem getFileSystem() {
        return DiskFileSystem.INSTANCE;
    }

    @Override
    public boolean isAbsolute() {
        return text.startsWith("/");
    }

    @Override
    public Path getRoot() {
        return isAbsolute() ? new DiskPath("/") : null;
    }

    @Override
    public Path getFileName() {
        return text.equals("/") ? null : new DiskPath(PathText.name(text));
    }

    @Override
    public Path getParent() {
        String parent = PathText.parent(text);
        return parent == null ? null : new DiskPath(parent);
    }

    @Override
    public int getNameCount() {
        return names().size();
    }

    @Override
    public Path getName(int index) {
        return subpath(index, index + 1);
    }

    @Override
    public Path subpath(int from, int to) {
        List<String> names = names();
        Checks.argument(0 <= from && from < to && to <= names.size());
        return new DiskPath(String.join("/", names.subList(from, to)));
    }

    @Override
    public boolean startsWith(Path other) {
        return Objects.requireNonNull(other) instanceof DiskPath start
                && (start.text.isEmpty() ? text.isEmpty() : PathText.isWithin(text, start.text));
    }

    @Override
    public boolean endsWith(Path other) {
        return Objects.requireNonNull(other) instanceof DiskPath end
                && (text.equals(end.text) || !end.text.isEmpty() && !end.isAbsolute() && text.endsWith("/" + end.text));
    }

    @Override
    public Path normalize() {
        return new DiskPath(PathText.normalize(text));
    }

    @Override
    public Path resolve(Path other) {
        return new DiskPath(PathText.resolve(text, textOf(other)));
    }

    @Override
    public Path relativize(Path other) {
        String target = textOf(other);
        if (isAbsolute() != other.isAbsolute()) {
            throw new IllegalArgumentException("'other' is different type of Path");
        }
        if (text.isEmpty()) {
            return other;
        }
        List<String> from = PathText.names(PathText.normalize(text));
        List<String> to = PathText.names(PathText.normalize(target));
        int common = 0;
        while (common < from.size() && common < to.size() && from.get(common).equals(to.get(common))) {
            common++;
        }
        if (from.subList(common, from.size()).contains("..")) {
            throw new IllegalArgumentException("Unable to compute relative  path from " + this + " to " + other);
        }
        List<String> steps = new ArrayList<>(Collections.nCopies(from.size() - common, ".."));
        steps.addAll(to.subList(common, to.size()));
        return new DiskPath(String.join("/", steps));
    }

    @Override
    public URI toUri() {
        return URI.create(PathText.toUri("", Disk.absolute(text), Files.isDirectory(this)).toASCIIString());
    }

    @Override
    public Path toAbsolutePath() {
        return new DiskPath(Disk.absolute(text));
    }

    @Override
    public Path toRealPath(LinkOption... options) throws IOException {
        Disk.status(text, options.length == 0);
        return toAbsolutePath().normalize();
    }

    @Override
    public int compareTo(Path other) {
        return text.compareTo(((DiskPath) other).text);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof DiskPath path && text.equals(path.text);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    @Override
    public String toString() {
        return text;
    }

    private List<String> names() {
        return text.isEmpty() ? List.of("") : PathText.names(text);
    }
}
