package java.io;

import java.net.URI;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import jtvm.files.Disk;
import jtvm.files.OpenFile;
import jtvm.files.Opening;
import jtvm.files.PathText;
import jtvm.files.Problem;
import jtvm.files.Status;
import jtvm.lang.Refusals;

/** The name of a file or folder. */
public class File implements Serializable, Comparable<File> {
    public static final char separatorChar = Character.valueOf('/');
    public static final String separator = String.valueOf(separatorChar);
    public static final char pathSeparatorChar = Character.valueOf(':');
    public static final String pathSeparator = String.valueOf(pathSeparatorChar);

    private final String path;

    public File(String path) {
        this.path = PathText.tidy(path);
    }

    public File(String parent, String child) {
        this(parent == null ? child : parent + "/" + Objects.requireNonNull(child));
    }

    public File(File parent, String child) {
        this(parent == null ? null : parent.path, child);
    }

    public File(URI uri) {
        this(PathText.of(uri));
    }

    public static File[] listRoots() {
        return new File[] {new File("/")};
    }

    public static File createTempFile(String prefix, String suffix) throws IOException {
        return createTempFile(prefix, suffix, null);
    }

    public static File createTempFile(String prefix, String suffix, File folder) throws IOException {
        if (prefix.length() < 3) {
            throw new IllegalArgumentException("Prefix string \"" + prefix + "\" too short: length must be at least 3");
        }
        try {
            return new File(Disk.createTemporary(folder == null ? null : folder.path, PathText.name(prefix),
                    suffix == null ? ".tmp" : suffix, false));
        } catch (FileSystemException failure) {
            throw new IOException(Problem.reason(failure));
        }
    }

    public String getName() {
        return PathText.name(path);
    }

    public String getPath() {
        return path;
    }

    public String getParent() {
        return PathText.parent(path);
    }

    public File getParentFile() {
        String parent = getParent();
        return parent == null ? null : new File(parent);
    }

    public boolean isAbsolute() {
        return path.startsWith("/");
    }

    public String getAbsolutePath() {
        return Disk.absolute(path);
    }

    public File getAbsoluteFile() {
        return new File(getAbsolutePath());
    }

    public String getCanonicalPath() throws IOException {
        return PathText.normalize(getAbsolutePath());
    }

    public File getCanonicalFile() throws IOException {
        return new File(getCanonicalPath());
    }

    public Path toPath() {
        return Path.of(path);
    }

    public URI toURI() {
        return PathText.toUri(null, getAbsolutePath(), isDirectory());
    }

    public boolean exists() {
        return status() != null;
    }

    public boolean canRead() {
        return exists();
    }

    public boolean canExecute() {
        return isDirectory();
    }

    public boolean canWrite() {
        return !path.isEmpty() && Disk.isWritable(path);
    }

    public boolean isDirectory() {
        Status status = status();
        return status != null && status.isDirectory();
    }

    public boolean isFile() {
        Status status = status();
        return status != null && status.isRegularFile();
    }

    public boolean isHidden() {
        return getName().startsWith(".");
    }

    public long length() {
        Status status = status();
        return status == null ? 0 : status.size();
    }

    public long lastModified() {
        Status status = status();
        return status == null ? 0 : status.lastModifiedTime().toMillis();
    }

    public boolean setLastModified(long time) {
        if (time < 0) {
            throw new IllegalArgumentException("Negative time");
        }
        return succeeds(() -> Disk.setModified(path, time));
    }

    public boolean setReadOnly() {
        return setWritable(false);
    }

    public boolean setWritable(boolean writable) {
        return setWritable(writable, true);
    }

    public boolean setWritable(boolean writable, boolean ownerOnly) {
        return succeeds(() -> Disk.setWritable(path, writable));
    }

    public boolean createNewFile() throws IOException {
        try {
            Disk.create(existingName(), false);
            return true;
        } catch (FileAlreadyExistsException exists) {
            return false;
        } catch (FileSystemException failure) {
            throw new IOException(Problem.reason(failure));
        }
    }

    public boolean mkdir() {
        return succeeds(() -> Disk.create(path, true));
    }

    public boolean mkdirs() {
        if (mkdir()) {
            return true;
        }
        if (exists()) {
            return false;
        }
        File parent = new File(PathText.normalize(getAbsolutePath())).getParentFile();
        return parent != null && (parent.mkdirs() || parent.exists()) && mkdir();
    }

    public boolean delete() {
        return succeeds(() -> Disk.delete(path));
    }

    public void deleteOnExit() {
        Disk.deleteOnExit(path);
    }

    public boolean renameTo(File target) {
        String to = target.path;
        return succeeds(() -> Disk.rename(path, to));
    }

    public String[] list() {
        try {
            return Disk.list(existingName());
        } catch (FileSystemException failure) {
            return null;
        }
    }

    public String[] list(FilenameFilter filter) {
        String[] names = list();
        if (names == null || filter == null) {
            return names;
        }
        List<String> chosen = new ArrayList<>();
        for (String name : names) {
            if (filter.accept(this, name)) {
                chosen.add(name);
            }
        }
        return chosen.toArray(new String[0]);
    }

    public File[] listFiles() {
        return listFiles((FileFilter) null);
    }

    public File[] listFiles(FilenameFilter filter) {
        return listFiles(file -> filter == null || filter.accept(this, file.getName()));
    }

    public File[] listFiles(FileFilter filter) {
        String[] names = list();
        if (names == null) {
            return null;
        }
        List<File> chosen = new ArrayList<>();
        for (String name : names) {
            File file = new File(this, name);
            if (filter == null || filter.accept(file)) {
                chosen.add(file);
            }
        }
        return chosen.toArray(new File[0]);
    }

    @Override
    public int compareTo(File other) {
        return path.compareTo(other.path);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof File file && path.equals(file.path);
    }

    @Override
    public int hashCode() {
        return path.hashCode() ^ 1234321;
    }

    @Override
    public String toString() {
        return getPath();
    }

    OpenFile open(Opening opening) throws FileNotFoundException {
        try {
            return Disk.open(existingName(), opening, false);
        } catch (FileSystemException failure) {
            throw new FileNotFoundException(path + " (" + Problem.reason(failure) + ")");
        }
    }

    public boolean setReadable(boolean readable) {
        return setReadable(readable, true);
    }

    public boolean setReadable(boolean readable, boolean ownerOnly) {
        if (!readable) {
            throw Refusals.of("files that cannot be read");
        }
        return exists();
    }

    /** The empty path names no file here, though as a {@code Path} it is the working folder. */
    private String existingName() throws NoSuchFileException {
        if (path.isEmpty()) {
            throw new NoSuchFileException(path);
        }
        return path;
    }

    private Status status() {
        return path.isEmpty() ? null : Disk.find(path, true);
    }

    private boolean succeeds(Change change) {
        try {
            existingName();
            change.make();
            return true;
        } catch (FileSystemException failure) {
            return false;
        }
    }

    private interface Change {
        void make() throws FileSystemException;
    }
}
