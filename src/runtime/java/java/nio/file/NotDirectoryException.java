package java.nio.file;

/** A file that would have to be a folder. */
public class NotDirectoryException extends FileSystemException {
    public NotDirectoryException(String file) {
        super(file);
    }
}
