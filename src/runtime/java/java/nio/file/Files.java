package java.nio.file;

import static jtvm.files.DiskPath.textOf;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import jtvm.files.Disk;
import jtvm.files.Listing;
import jtvm.files.Mounts;
import jtvm.files.Opening;
import jtvm.files.PathText;
import jtvm.files.Status;
import jtvm.files.Transfers;
import jtvm.files.Walk;

/** Operations on files and folders. */
public final class Files {
    private Files() {}

    // Questions

    public static boolean exists(Path path, LinkOption... options) {
        return find(path, options) != null;
    }

    public static boolean notExists(Path path, LinkOption... options) {
        return !exists(path, options);
    }

    public static boolean isDirectory(Path path, LinkOption... options) {
        Status status = find(path, options);
        return status != null && status.isDirectory();
    }

    public static boolean isRegularFile(Path path, LinkOption... options) {
        Status status = find(path, options);
        return status != null && status.isRegularFile();
    }

    public static boolean isSymbolicLink(Path path) {
        Status status = find(path, LinkOption.NOFOLLOW_LINKS);
        return status != null && status.isSymbolicLink();
    }

    public static boolean isReadable(Path path) {
        return exists(path);
    }

    public static boolean isWritable(Path path) {
        return Disk.isWritable(textOf(path));
    }

    public static boolean isExecutable(Path path) {
        return isDirectory(path);
    }

    public static boolean isHidden(Path path) throws IOException {
        return PathText.name(textOf(path)).startsWith(".");
    }

    public static boolean isSameFile(Path a, Path b) throws IOException {
        return a.equals(b) || a.toRealPath().equals(b.toRealPath());
    }

    public static long size(Path path) throws IOException {
        return Disk.status(textOf(path), true).size();
    }

    public static <A extends BasicFileAttributes> A readAttributes(Path path, Class<A> type, LinkOption... options)
            throws IOException {
        if (Objects.requireNonNull(type) != BasicFileAttributes.class) {
            throw new UnsupportedOperationException();
        }
        return type.cast(Disk.status(textOf(path), options.length == 0));
    }

    public static FileTime getLastModifiedTime(Path path, LinkOption... options) throws IOException {
        return Disk.status(textOf(path), options.length == 0).lastModifiedTime();
    }

    public static long mismatch(Path a, Path b) throws IOException {
        return Arrays.mismatch(readAllBytes(a), readAllBytes(b));
    }

    // Changes

    public static Path setLastModifiedTime(Path path, FileTime time) throws IOException {
        Disk.setModified(textOf(path), time.toMillis());
        return path;
    }

    public static Path createFile(Path path, FileAttribute<?>... attributes) throws IOException {
        refuse(attributes);
        Disk.create(textOf(path), false);
        return path;
    }

    public static Path createDirectory(Path path, FileAttribute<?>... attributes) throws IOException {
        refuse(attributes);
        Disk.create(textOf(path), true);
        return path;
    }

    public static Path createDirectories(Path path, FileAttribute<?>... attributes) throws IOException {
        try {
            return createDirectory(path, attributes);
        } catch (FileAlreadyExistsException exists) {
            if (!isDirectory(path)) {
                throw exists;
            }
            return path;
        } catch (NoSuchFileException noParent) {
            Path absolute = path.toAbsolutePath();
            Path parent = absolute.getParent();
            if (exists(parent, LinkOption.NOFOLLOW_LINKS) && !isDirectory(parent)) {
                throw noParent;
            }
            createDirectories(parent);
            return createDirectories(absolute);
        }
    }

    public static Path createTempFile(String prefix, String suffix, FileAttribute<?>... attributes) throws IOException {
        return createTempFile(Path.of(Mounts.TEMPORARY), prefix, suffix, attributes);
    }

    public static Path createTempFile(Path folder, String prefix, String suffix, FileAttribute<?>... attributes)
            throws IOException {
        refuse(attributes);
        return Path.of(Disk.createTemporary(
                textOf(folder), prefix == null ? "" : prefix, suffix == null ? ".tmp" : suffix, false));
    }

    public static Path createTempDirectory(String prefix, FileAttribute<?>... attributes) throws IOException {
        return createTempDirectory(Path.of(Mounts.TEMPORARY), prefix, attributes);
    }

    public static Path createTempDirectory(Path folder, String prefix, FileAttribute<?>... attributes)
            throws IOException {
        refuse(attributes);
        return Path.of(Disk.createTemporary(textOf(folder), prefix == null ? "" : prefix, "", true));
    }

    public static void delete(Path path) throws IOException {
        Disk.delete(textOf(path));
    }

    public static boolean deleteIfExists(Path path) throws IOException {
        try {
            delete(path);
            return true;
        } catch (NoSuchFileException absent) {
            return false;
        }
    }

    public static Path move(Path from, Path to, CopyOption... options) throws IOException {
        Transfers.move(textOf(from), textOf(to), List.of(options));
        return to;
    }

    public static Path copy(Path from, Path to, CopyOption... options) throws IOException {
        Transfers.copy(textOf(from), textOf(to), List.of(options));
        return to;
    }

    public static long copy(InputStream in, Path to, CopyOption... options) throws IOException {
        return Transfers.copy(in, textOf(to), List.of(options));
    }

    public static long copy(Path from, OutputStream out) throws IOException {
        try (InputStream in = newInputStream(from)) {
            return in.transferTo(out);
        }
    }

    // Reading

    public static SeekableByteChannel newByteChannel(Path path, OpenOption... options) throws IOException {
        return FileChannel.open(path, options);
    }

    public static SeekableByteChannel newByteChannel(
            Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes) throws IOException {
        return FileChannel.open(path, options, attributes);
    }

    public static InputStream newInputStream(Path path, OpenOption... options) throws IOException {
        Opening opening = Opening.of(List.of(options));
        if (opening.writes()) {
            throw new UnsupportedOperationException(opening.appends() ? "'APPEND' not allowed" : "'WRITE' not allowed");
        }
        return Disk.open(textOf(path), opening, true).input();
    }

    public static BufferedReader newBufferedReader(Path path) throws IOException {
        return newBufferedReader(path, StandardCharsets.UTF_8);
    }

    public static BufferedReader newBufferedReader(Path path, Charset charset) throws IOException {
        return new BufferedReader(new InputStreamReader(newInputStream(path), charset.newDecoder()));
    }

    public static byte[] readAllBytes(Path path) throws IOException {
        try (InputStream in = newInputStream(path)) {
            return in.readNBytes(Integer.MAX_VALUE);
        }
    }

    public static String readString(Path path) throws IOException {
        return readString(path, StandardCharsets.UTF_8);
    }

    public static String readString(Path path, Charset charset) throws IOException {
        return charset.newDecoder().decode(ByteBuffer.wrap(readAllBytes(path))).toString();
    }

    public static List<String> readAllLines(Path path) throws IOException {
        return readAllLines(path, StandardCharsets.UTF_8);
    }

    public static List<String> readAllLines(Path path, Charset charset) throws IOException {
        return new ArrayList<>(readString(path, charset).lines().toList());
    }

    public static Stream<String> lines(Path path) throws IOException {
        return lines(path, StandardCharsets.UTF_8);
    }

    public static Stream<String> lines(Path path, Charset charset) throws IOException {
        BufferedReader reader = newBufferedReader(path, charset);
        return reader.lines().onClose(() -> {
            try {
                reader.close();
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        });
    }

    // Writing

    public static OutputStream newOutputStream(Path path, OpenOption... options) throws IOException {
        List<OpenOption> all = new ArrayList<>(List.of(options));
        if (all.contains(StandardOpenOption.READ)) {
            throw new IllegalArgumentException("READ not allowed");
        }
        all.add(StandardOpenOption.WRITE);
        return Disk.open(textOf(path), options.length == 0 ? Opening.REPLACE : Opening.of(all), true).output();
    }

    public static BufferedWriter newBufferedWriter(Path path, OpenOption... options) throws IOException {
        return newBufferedWriter(path, StandardCharsets.UTF_8, options);
    }

    public static BufferedWriter newBufferedWriter(Path path, Charset charset, OpenOption... options)
            throws IOException {
        CharsetEncoder encoder = charset.newEncoder();
        return new BufferedWriter(new OutputStreamWriter(newOutputStream(path, options), encoder));
    }

    public static Path write(Path path, byte[] bytes, OpenOption... options) throws IOException {
        Objects.requireNonNull(bytes);
        // As in the JDK, another thread's writes can come between the chunks.
        int chunk = 8192;
        try (OutputStream out = newOutputStream(path, options)) {
            for (int at = 0; at < bytes.length; at += chunk) {
                out.write(bytes, at, Math.min(chunk, bytes.length - at));
            }
        }
        return path;
    }

    public static Path write(Path path, Iterable<? extends CharSequence> lines, OpenOption... options)
            throws IOException {
        return write(path, lines, StandardCharsets.UTF_8, options);
    }

    public static Path write(Path path, Iterable<? extends CharSequence> lines, Charset charset, OpenOption... options)
            throws IOException {
        Objects.requireNonNull(lines);
        try (BufferedWriter writer = newBufferedWriter(path, charset, options)) {
            for (CharSequence line : lines) {
                writer.append(line).append('\n');
            }
        }
        return path;
    }

    public static Path writeString(Path path, CharSequence text, OpenOption... options) throws IOException {
        return writeString(path, text, StandardCharsets.UTF_8, options);
    }

    public static Path writeString(Path path, CharSequence text, Charset charset, OpenOption... options)
            throws IOException {
        ByteBuffer bytes = charset.newEncoder().encode(CharBuffer.wrap(text.toString()));
        return write(path, Arrays.copyOf(bytes.array(), bytes.limit()), options);
    }

    // Folders

    public static Stream<Path> list(Path folder) throws IOException {
        Listing listing = new Listing(folder, entry -> true);
        return listing.stream().onClose(listing::close);
    }

    public static DirectoryStream<Path> newDirectoryStream(Path folder) throws IOException {
        return new Listing(folder, entry -> true);
    }

    public static DirectoryStream<Path> newDirectoryStream(Path folder, String glob) throws IOException {
        PathMatcher matcher = folder.getFileSystem().getPathMatcher("glob:" + glob);
        return new Listing(folder, entry -> matcher.matches(entry.getFileName()));
    }

    public static DirectoryStream<Path> newDirectoryStream(Path folder, DirectoryStream.Filter<? super Path> filter)
            throws IOException {
        return new Listing(folder, filter);
    }

    public static Stream<Path> walk(Path start, FileVisitOption... options) throws IOException {
        return walk(start, Integer.MAX_VALUE, options);
    }

    public static Stream<Path> walk(Path start, int maxDepth, FileVisitOption... options) throws IOException {
        return find(start, maxDepth, (path, attributes) -> true, options);
    }

    public static Stream<Path> find(Path start, int maxDepth, BiPredicate<Path, BasicFileAttributes> test,
            FileVisitOption... options) throws IOException {
        return new Walk(start, maxDepth, options.length > 0)
                .stream()
                .filter(event -> test.test(event.path(), event.status()))
                .map(Walk.Event::path);
    }

    public static Path walkFileTree(Path start, FileVisitor<? super Path> visitor) throws IOException {
        return walkFileTree(start, Set.of(), Integer.MAX_VALUE, visitor);
    }

    public static Path walkFileTree(Path start, Set<FileVisitOption> options, int maxDepth,
            FileVisitor<? super Path> visitor) throws IOException {
        new Walk(start, maxDepth, !options.isEmpty()).accept(visitor);
        return start;
    }

    private static Status find(Path path, LinkOption... options) {
        return Disk.find(textOf(path), options.length == 0);
    }

    private static void refuse(FileAttribute<?>[] attributes) {
        if (attributes.length > 0) {
            throw new UnsupportedOperationException(
                    "'" + attributes[0].name() + "' not supported as initial attribute");
        }
    }
}
