package java.nio.file;

import jtvm.files.DiskFileSystem;

/** Gives the one file system that there is. */
public final class FileSystems {
    private FileSystems() {}

    public static FileSystem getDefault() {
        return DiskFileSystem.INSTANCE;
    }
}
