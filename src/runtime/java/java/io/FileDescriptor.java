package java.io;

import java.nio.channels.FileChannel;
import jtvm.files.DiskChannel;
import jtvm.files.OpenFile;
import jtvm.io.StandardInput;
import jtvm.io.StandardOutput;
import jtvm.lang.Vm;

/** An open file, or one of the standard streams. */
public final class FileDescriptor {
    public static final FileDescriptor in =
            new FileDescriptor(OpenFile.INVALID, new StandardInput(), OpenFile.INVALID.output());
    public static final FileDescriptor out =
            new FileDescriptor(OpenFile.INVALID, OpenFile.INVALID.input(), new StandardOutput(Vm.OUT));
    public static final FileDescriptor err =
            new FileDescriptor(OpenFile.INVALID, OpenFile.INVALID.input(), new StandardOutput(Vm.ERR));

    final OpenFile file;
    final InputStream input;
    final OutputStream output;

    public FileDescriptor() {
        this(OpenFile.INVALID);
    }

    FileDescriptor(OpenFile file) {
        this(file, file.input(), file.output());
    }

    private FileDescriptor(OpenFile file, InputStream input, OutputStream output) {
        this.file = file;
        this.input = input;
        this.output = output;
    }

    public boolean valid() {
        return isStandard() || file.isOpen();
    }

    public void sync() throws SyncFailedException {
        if (!valid()) {
            throw new SyncFailedException("sync failed");
        }
    }

    FileChannel newChannel() {
        if (isStandard()) {
            throw new NoSuchMethodError("jtvm's standard streams have no FileChannel");
        }
        return new DiskChannel(file);
    }

    private boolean isStandard() {
        return this == in || this == out || this == err;
    }
}
