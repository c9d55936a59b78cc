package jtvm.files;

import java.io.File;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.List;
import jtvm.files.Problem.Failure;
import jtvm.lang.ExitWork;
import jtvm.lang.Vm;
import jtvm.sync.Gate;

/**
 * The file system, as the operations that Linux does atomically. Each is one step under one gate, and orders nothing:
 * Java promises no happens-before edge through a file.
 */
public final class Disk {
    static final Gate GATE = new Gate(null);

    private static final Node ROOT = Mounts.root();
    private static final List<String> DELETED_ON_EXIT = new ArrayList<>();

    private Disk() {}

    public static String absolute(String path) {
        return PathText.resolve(Mounts.WORKING, path);
    }

    public static Status status(String path, boolean followsLink) throws FileSystemException {
        return atomically(path, null, () -> {
            Node node = existing(path);
            if (node.isLink() && !followsLink) {
                return new Status(false, false, true, 0, node.modified());
            }
            if (node.kind == Node.LINK) {
                throw Problem.NOT_FOUND.failure();
            }
            return new Status(node.isFile(), node.isFolder(), false, node.size(), node.modified());
        });
    }

    /** Null if there is no such file. */
    public static Status find(String path, boolean followsLink) {
        try {
            return status(path, followsLink);
        } catch (FileSystemException failure) {
            return null;
        }
    }

    /** For a name that is about to be used, so that its absence is no miss. */
    static boolean isTaken(String path) throws FileSystemException {
        return atomically(path, null, () -> locate(path).node() != null);
    }

    public static String[] list(String path) throws FileSystemException {
        return atomically(path, null, () -> {
            Node node = existing(path);
            if (!node.isFolder()) {
                throw Problem.NOT_FOLDER.failure();
            }
            String[] names = node.names();
            if (names.length > 1) {
                Vm.assume("a folder lists its entries in the order of their names");
            }
            if (names.length == 0 && hostName(path).equals(".")) {
                reportMiss(path);
            }
            return names;
        });
    }

    public static void create(String path, boolean folder) throws FileSystemException {
        atomically(path, null, () -> {
            Place place = locate(path);
            if (place.node() != null) {
                throw Problem.EXISTS.failure();
            }
            return place.folder().create(place.name(), folder);
        });
    }

    /** Returns the new path. The folder is null for the temporary one. */
    public static String createTemporary(String folder, String prefix, String suffix, boolean isFolder)
            throws FileSystemException {
        if (prefix.contains("/") || suffix.contains("/")) {
            throw new IllegalArgumentException("Invalid prefix or suffix");
        }
        for (long number = 1;; number++) {
            String path = PathText.resolve(folder == null ? Mounts.TEMPORARY : folder,
                    prefix + Long.toUnsignedString(Vm.randomSeed() + number) + suffix);
            try {
                create(path, isFolder);
                return path;
            } catch (FileAlreadyExistsException taken) {
                continue;
            }
        }
    }

    public static OpenFile open(String path, Opening opening, boolean forChannel) throws FileSystemException {
        return atomically(path, null, () -> {
            Place place = opening.creates() ? locate(path) : locateExisting(path);
            Node node = place.node();
            if (node == null) {
                node = place.folder().create(place.name(), false);
            } else if (opening.mustBeNew()) {
                throw Problem.EXISTS.failure();
            }
            if (node.isFolder()) {
                throw Problem.IS_FOLDER.failure();
            }
            Content content = node.open(opening.writes());
            if (opening.truncates()) {
                content.setLength(0);
            }
            if (opening.deletes()) {
                place.folder().delete(place.name());
            }
            return new OpenFile(content, opening, forChannel);
        });
    }

    public static void delete(String path) throws FileSystemException {
        atomically(path, null, () -> {
            Place place = movable(path);
            place.folder().delete(place.name());
            return null;
        });
    }

    /** Replaces a file by a file, or an empty folder by a folder. */
    public static void rename(String from, String to) throws FileSystemException {
        atomically(from, to, () -> {
            Place source = movable(from);
            Place target = locate(to);
            if (canonical(from).equals(canonical(to))) {
                return null;
            }
            if (PathText.isWithin(canonical(to), canonical(from))) {
                throw Problem.INVALID.failure();
            }
            if (target.node() != null) {
                checkReplacement(source.node(), movable(to).node());
            }
            if (Mounts.isGranted(canonical(from)) != Mounts.isGranted(canonical(to))) {
                throw Problem.OTHER_DEVICE.failure();
            }
            source.folder().move(source.name(), target.folder(), target.name());
            return null;
        });
    }

    public static void setModified(String path, long millis) throws FileSystemException {
        atomically(path, null, () -> {
            existing(path).setModified(millis);
            return null;
        });
    }

    public static boolean isWritable(String path) {
        try {
            return atomically(path, null, () -> existing(path).isWritable());
        } catch (FileSystemException failure) {
            return false;
        }
    }

    public static void setWritable(String path, boolean writable) throws FileSystemException {
        atomically(path, null, () -> {
            existing(path).setWritable(writable);
            return null;
        });
    }

    /** Only the host's files outlive the run, so nothing need be done about the others. */
    public static void deleteOnExit(String path) {
        if (!Vm.changesHost() || !Mounts.isGranted(canonical(path))) {
            return;
        }
        synchronized (GATE) {
            DELETED_ON_EXIT.add(path);
        }
        ExitWork.set(Disk::deleteListed);
    }

    private static void deleteListed() {
        synchronized (GATE) {
            while (!DELETED_ON_EXIT.isEmpty()) {
                new File(DELETED_ON_EXIT.remove(DELETED_ON_EXIT.size() - 1)).delete();
            }
        }
    }

    private static void checkReplacement(Node source, Node target) throws Failure {
        boolean targetIsFolder = target.isFolder() && !target.isLink();
        if (targetIsFolder != (source.isFolder() && !source.isLink())) {
            throw(targetIsFolder ? Problem.IS_FOLDER : Problem.NOT_FOLDER).failure();
        }
        if (targetIsFolder && target.names().length > 0) {
            throw Problem.NOT_EMPTY.failure();
        }
    }

    private static String canonical(String path) {
        return PathText.normalize(absolute(path));
    }

    private static Node existing(String path) throws Failure {
        return locateExisting(path).node();
    }

    private static Place locateExisting(String path) throws Failure {
        Place place = locate(path);
        if (place.node() == null) {
            reportMiss(path);
            throw Problem.NOT_FOUND.failure();
        }
        return place;
    }

    private static Place movable(String path) throws Failure {
        Place place = locate(path);
        if (place.node() == null) {
            throw Problem.NOT_FOUND.failure();
        }
        if (place.folder() == null) {
            throw Problem.INVALID.failure();
        }
        if (Mounts.leadsToGrant(canonical(path))) {
            throw Problem.DENIED.failure();
        }
        return place;
    }

    /** Follows a path, all of whose folders must exist. */
    private static Place locate(String path) throws Failure {
        if (path.indexOf(0) >= 0) {
            throw Problem.INVALID.failure();
        }
        List<Node> above = new ArrayList<>();
        Place place = new Place(null, null, ROOT);
        for (String name : PathText.names(absolute(path))) {
            Node folder = place.node();
            if (folder == null) {
                reportMiss(path);
                reportMiss(PathText.parent(absolute(path)));
                throw Problem.NOT_FOUND.failure();
            }
            if (!folder.isFolder()) {
                throw Problem.NOT_FOLDER.failure();
            }
            if (name.equals(".") || name.equals("..") && above.isEmpty()) {
                place = new Place(null, null, folder);
            } else if (name.equals("..")) {
                place = new Place(null, null, above.remove(above.size() - 1));
            } else {
                above.add(folder);
                place = new Place(folder, name, folder.child(name));
            }
        }
        return place;
    }

    private static void reportMiss(String path) {
        if (!Mounts.isGranted(canonical(path))) {
            Vm.missedFile(hostName(path));
        }
    }

    /** What the user would call the file. */
    private static String hostName(String path) {
        String name = PathText.isWithin(path, Mounts.WORKING) ? "./" + path.substring(Mounts.WORKING.length()) : path;
        name = PathText.normalize(name);
        return name.isEmpty() ? "." : name;
    }

    private static <T> T atomically(String path, String other, Operation<T> operation) throws FileSystemException {
        try {
            synchronized (GATE) {
                return operation.run();
            }
        } catch (Failure failure) {
            throw failure.problem.at(path, other);
        }
    }

    interface Operation<T> {
        T run() throws Failure;
    }

    /** The node is null if the folder has no such name. The folder is null for the root, and after a name of dots. */
    private record Place(Node folder, String name, Node node) {}
}
