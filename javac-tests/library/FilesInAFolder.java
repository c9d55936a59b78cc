// java.io and java.nio.file on the same files, with the failures that Linux gives.
import static java.nio.file.StandardCopyOption.*;
import static java.nio.file.StandardOpenOption.*;

import java.io.*;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.*;
import java.nio.file.*;
import java.nio.file.attribute.*;
import java.util.*;

public class FilesInAFolder {
    static Path root;

    public static void main(String[] args) throws Exception {
        paths();
        root = args.length > 0 ? Files.createDirectory(Path.of(args[0], "root")) : Files.createTempDirectory("files");
        failures();
        oldFiles();
        channels();
        walks();
        locks();
    }

    static Path at(String name) {
        return root.resolve(name);
    }

    static String clean(String text) {
        return text == null || root == null ? text : text.replace(root.toString(), "ROOT");
    }

    static void paths() {
        List<String> texts = List.of("", "/", "a", "/a/b", "a//b/", "../a", "a/./../b", "/..");
        for (String text : texts) {
            Path path = Path.of(text);
            File file = new File(text);
            show(()
                            -> Arrays.asList(path.getParent(), path.getFileName(), path.getNameCount(),
                                    path.normalize(), file.getParent(), file.getName(), new File(text, "c"),
                                    file.hashCode()));
            for (String other : texts) {
                show(()
                                -> path.resolve(other) + " " + path.startsWith(other) + " " + path.endsWith(other) + " "
                                + path.relativize(Path.of(other)));
            }
        }
        for (String glob : List.of("*.{txt,md}", "**/?.txt", "[!a-c]*", "a/*")) {
            PathMatcher matcher = FileSystems.getDefault().getPathMatcher("glob:" + glob);
            show(()
                            -> List.of("a.txt", "d.md", "a/b.txt", "a/b/c.txt")
                                    .stream()
                                    .map(Path::of)
                                    .filter(matcher::matches)
                                    .toList());
        }
        show(()
                        -> Path.of("/no where/a#").toUri() + " " + new File("/no where").toURI() + " "
                        + Path.of(URI.create("file:/a%20b")));
        URI uri = URI.create("http://me@Example.org:81/a/b/../c%20d?q=1+2#top");
        show(()
                        -> List.of(uri.getUserInfo(), uri.getHost(), uri.getPort(), uri.getPath(), uri.getQuery(),
                                uri.normalize(), uri.resolve("../e"), uri.resolve("#end")));
        show(()
                        -> URI.create("s://h/a").relativize(URI.create("s://h/a/b?c")) + " "
                        + URI.create("mailto:me@h").getSchemeSpecificPart());
        show(() -> new URI("a b"));
        show(() -> java.net.URLEncoder.encode("a b&é", "UTF-8"));
    }

    static void failures() throws IOException {
        Files.createDirectories(at("a/b"));
        Files.write(at("a/f"), List.of("one", "two"));
        Files.write(at("bad"), new byte[] {-1});
        show(() -> Files.readString(at("none")));
        show(() -> Files.readString(at("bad")));
        show(() -> Files.createFile(at("a/f")));
        show(() -> Files.createDirectory(at("x/y")));
        show(() -> Files.writeString(at("a/f/g"), ""));
        show(() -> Files.writeString(at("a"), ""));
        show(() -> Files.writeString(at("none"), "", APPEND));
        show(() -> Files.deleteIfExists(at("a")));
        show(() -> Files.list(at("a/f")));
        show(() -> Files.copy(at("bad"), at("a/f")));
        show(() -> Files.move(at("bad"), at("a"), REPLACE_EXISTING));
        show(() -> Files.move(at("a"), at("a/b/c")));
        show(() -> Files.move(at("none"), at("x"), ATOMIC_MOVE));
        show(() -> Files.createDirectories(at("a/f")));
        show(() -> new FileInputStream(at("a").toFile()));
        show(() -> new FileWriter(at("x/y").toFile()));
        show(() -> at("x/y").toFile().createNewFile());
        show(()
                        -> Files.readAllLines(Files.writeString(at("a/b/../f"), "O", WRITE)) + " "
                        + Files.exists(at("none/../a")));
        show(() -> Files.readAllLines(Files.move(Files.copy(at("a/f"), at("g")), at("bad"), ATOMIC_MOVE)));
        show(() -> Files.getLastModifiedTime(Files.setLastModifiedTime(at("bad"), FileTime.fromMillis(86_400_500))));
    }

    static void oldFiles() throws IOException {
        File file = at("m/n/o.txt").toFile();
        show(()
                        -> List.of(file.getParentFile().mkdirs(), file.getParentFile().mkdirs(), file.createNewFile(),
                                file.createNewFile(), file.isFile()));
        try (var out = new PrintStream(file)) {
            out.print("12 34");
        }
        var in = new FileInputStream(file);
        show(()
                        -> List.of(new Scanner(file).nextInt(), in.skip(3), in.available(), file.delete(), in.read(),
                                file.length()));
        in.close();
        show(in::read);
        try (var both = new RandomAccessFile(file, "rw")) {
            both.seek(3);
            both.writeShort(7);
            both.writeBytes("x\r\ny");
            both.seek(0);
            show(()
                            -> List.of(both.readInt(), both.readByte(), both.readLine(), both.getFilePointer(),
                                    both.skipBytes(9)));
            both.setLength(2);
            both.setLength(6);
            show(() -> both.getFilePointer() + " " + both.readInt());
        }
        var writer = new BufferedWriter(new FileWriter(file));
        writer.write("late");
        show(file::length);
        writer.close();
        writer.close();
        show(file::length);
        show(() -> writer.append("more"));
        show(()
                        -> at("m").toFile().renameTo(at("p").toFile()) + " "
                        + Arrays.toString(at("p/n").toFile().list()) + " " + file.list());
    }

    static void channels() throws IOException {
        FileChannel channel = FileChannel.open(at("c"), CREATE_NEW, READ, WRITE);
        ByteBuffer buffer = ByteBuffer.allocate(9);
        show(()
                        -> List.of(channel.write(ByteBuffer.wrap("abcdef".getBytes())),
                                channel.write(ByteBuffer.wrap("X".getBytes()), 1), channel.read(buffer),
                                channel.truncate(4).position(), channel.read(buffer, 1), buffer.get(0)));
        try (var out = new FileOutputStream(at("d").toFile())) {
            channel.transferTo(1, 99, out.getChannel());
            show(() -> out.getChannel().read(buffer));
        }
        show(() -> Files.readString(at("d")));
        Thread.currentThread().interrupt();
        show(channel::size);
        show(() -> Files.readString(at("d")));
        Thread.interrupted();
        show(channel::size);
    }

    static void locks() throws IOException {
        Path file = Files.createTempFile("lock", null);
        try (var first = FileChannel.open(file, WRITE); var second = FileChannel.open(file, READ, DELETE_ON_CLOSE)) {
            FileLock lock = first.lock(0, 4, false);
            show(() -> second.tryLock(3, 1, true));
            show(() -> second.tryLock(4, 1, true).isValid());
            show(second::lock);
            first.close();
            show(() -> lock.isValid() + " " + second.lock(0, 1, true).isShared());
        }
        show(() -> Files.exists(file));
    }

    static void walks() throws IOException {
        show(() -> Files.walk(root, 2).map(root::relativize).sorted().toList());
        show(()
                        -> Files.find(root, 9, (path, status) -> status.isRegularFile() && status.size() == 4)
                                .map(root::relativize)
                                .sorted()
                                .toList());
        try (var entries = Files.newDirectoryStream(root, "b*")) {
            for (Path entry : entries) {
                show(entry::getFileName);
            }
        }
        Files.walkFileTree(root, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes status) throws IOException {
                Files.delete(file);
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult postVisitDirectory(Path folder, IOException failure) throws IOException {
                return visitFile(folder, null);
            }
        });
        show(() -> Files.notExists(root));
    }

    interface Step {
        Object run() throws Exception;
    }

    static void show(Step step) {
        try {
            Object result = step.run();
            System.out.println(result instanceof Object[] all ? Arrays.deepToString(all) : result);
        } catch (Exception e) {
            System.out.println(e.getClass().getName() + ": " + clean(e.getMessage()));
        }
    }
}
