package java.io;

import java.nio.channels.FileChannel;
import java.util.Objects;
import jtvm.files.Opening;

/** Reads the bytes of a file. */
public class FileInputStream extends InputStream {
    private final FileDescriptor descriptor;

    public FileInputStream(String name) throws FileNotFoundException {
        this(new File(name));
    }

    public FileInputStream(File file) throws FileNotFoundException {
        this(new FileDescriptor(file.open(Opening.READ)));
    }

    public FileInputStream(FileDescriptor descriptor) {
        this.descriptor = Objects.requireNonNull(descriptor);
    }

    @Override
    public int read() throws IOException {
        return descriptor.input.read();
    }

    @Override
    public int read(byte[] target) throws IOException {
        return descriptor.input.read(target);
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        return descriptor.input.read(target, offset, length);
    }

    @Override
    public long skip(long count) throws IOException {
        return descriptor.input.skip(count);
    }

    @Override
    public int available() throws IOException {
        return descriptor.input.available();
    }

    public final FileDescriptor getFD() throws IOException {
        return descriptor;
    }

    public FileChannel getChannel() {
        return descriptor.newChannel();
    }

    @Override
    public void close() throws IOException {
        descriptor.input.close();
    }
}
