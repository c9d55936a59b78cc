package jtvm.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;

/** Copying and moving, in the several steps that the JDK takes. */
public final class Transfers {
    private Transfers() {}

    public static void copy(String from, String to, List<CopyOption> options) throws IOException {
        if (options.contains(StandardCopyOption.ATOMIC_MOVE)) {
            throw new UnsupportedOperationException("Unsupported copy option: ATOMIC_MOVE");
        }
        Status source = Disk.status(from, true);
        if (isSameName(from, to)) {
            return;
        }
        makeWay(to, options);
        if (source.isDirectory()) {
            Disk.create(to, true);
        } else {
            try (InputStream in = Disk.open(from, Opening.READ, true).input()) {
                copyToNew(in, to);
            }
        }
        if (options.contains(StandardCopyOption.COPY_ATTRIBUTES)) {
            Disk.setModified(to, source.modified());
        }
    }

    public static long copy(InputStream in, String to, List<CopyOption> options) throws IOException {
        Objects.requireNonNull(in);
        makeWay(to, options);
        return copyToNew(in, to);
    }

    public static void move(String from, String to, List<CopyOption> options) throws IOException {
        if (options.contains(StandardCopyOption.ATOMIC_MOVE)) {
            Disk.rename(from, to);
            return;
        }
        Status source = Disk.status(from, false);
        if (isSameName(from, to)) {
            return;
        }
        makeWay(to, options);
        try {
            Disk.rename(from, to);
        } catch (AtomicMoveNotSupportedException elsewhere) {
            if (source.isDirectory() && Disk.list(from).length > 0) {
                throw new DirectoryNotEmptyException(from);
            }
            copy(from, to, List.of(StandardCopyOption.COPY_ATTRIBUTES));
            Disk.delete(from);
        }
    }

    private static long copyToNew(InputStream in, String to) throws IOException {
        try (OutputStream out = Disk
                        .open(to, Opening.of(List.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)), true)
                        .output()) {
            return in.transferTo(out);
        }
    }

    private static void makeWay(String target, List<CopyOption> options) throws IOException {
        if (!Disk.isTaken(target)) {
            return;
        }
        if (!options.contains(StandardCopyOption.REPLACE_EXISTING)) {
            throw new FileAlreadyExistsException(target);
        }
        Disk.delete(target);
    }

    private static boolean isSameName(String a, String b) {
        return PathText.normalize(Disk.absolute(a)).equals(PathText.normalize(Disk.absolute(b)));
    }
}
