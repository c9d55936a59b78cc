package java.nio.file.attribute;

/** An attribute for a new file. The file system supports none. */
public interface FileAttribute<T> {
    String name();

    T value();
}
