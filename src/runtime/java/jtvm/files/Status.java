package jtvm.files;

import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import jtvm.lang.Stamps;

/** What a file was like at one moment. */
public record Status(boolean isRegularFile, boolean isDirectory, boolean isSymbolicLink, long size, long modified)
        implements BasicFileAttributes {
    @Override
    public boolean isOther() {
        return !isRegularFile && !isDirectory && !isSymbolicLink;
    }

    @Override
    public FileTime lastModifiedTime() {
        return FileTime.fromMillis(Stamps.reveal(modified));
    }

    @Override
    public FileTime lastAccessTime() {
        return lastModifiedTime();
    }

    @Override
    public FileTime creationTime() {
        return lastModifiedTime();
    }

    @Override
    public Object fileKey() {
        return null;
    }
}
