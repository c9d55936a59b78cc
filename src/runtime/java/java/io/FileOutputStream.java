package java.io;

import java.nio.channels.FileChannel;
import java.util.Objects;
import jtvm.files.Opening;

/** Writes bytes to a file. */
public class FileOutputStream extends OutputStream {
    private final FileDescriptor descriptor;

    public FileOutputStream(String name) throws FileNotFoundException {
        this(name, false);
    }

    public FileOutputStream(File file) throws FileNotFoundException {
        this(file, false);
    }

    public FileOutputStream(String name, boolean append) throws FileNotFoundException {
        this(new File(name), append);
    }

    public FileOutputStream(File file, boolean append) throws FileNotFoundException {
        this(new FileDescriptor(file.open(append ? Opening.APPEND : Opening.REPLACE)));
    }

    public FileOutputStream(FileDescriptor descriptor) {
        this.descriptor = Objects.requireNonNull(descriptor);
    }

    @Override
    public void write(int value) throws IOException {
        descriptor.output.write(value);
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        descriptor.output.write(bytes);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        descriptor.output.write(bytes, offset, length);
    }

    public final FileDescriptor getFD() throws IOException {
        return descriptor;
    }

    public FileChannel getChannel() {
        return descriptor.newChannel();
    }

    @Override
    public void close() throws IOException {
        descriptor.output.close();
    }
}
