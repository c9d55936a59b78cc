package java.nio.file;

/** A file system other than the default one. */
public class FileSystemNotFoundException extends RuntimeException {
    public FileSystemNotFoundException() {}

    public FileSystemNotFoundException(String message) {
        super(message);
    }
}
