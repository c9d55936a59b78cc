package jtvm.files;

import java.util.Arrays;
import jtvm.files.Problem.Failure;
import jtvm.lang.Vm;

/** A file or folder of the host, in a run that may change it. Nothing of it is kept in memory. */
final class HostNode extends Node {
    private final String path;

    HostNode(String path, long kind) {
        super(kind);
        this.path = path;
    }

    @Override
    long size() throws Failure {
        return Problem.check(Vm.hostSize(path));
    }

    @Override
    long modified() throws Failure {
        return Problem.check(Vm.hostModified(path));
    }

    @Override
    void setModified(long millis) throws Failure {
        Problem.check(Vm.hostSetModified(path, Math.max(millis, 0)));
    }

    @Override
    boolean isWritable() {
        if (isFolder()) {
            return true;
        }
        try {
            open(true).close();
            return true;
        } catch (Failure failure) {
            return false;
        }
    }

    @Override
    void setWritable(boolean writable) throws Failure {
        if (writable != isWritable()) {
            throw Problem.DENIED.failure();
        }
    }

    @Override
    Content open(boolean writes) throws Failure {
        return new Handle(Problem.check(Vm.hostOpen(path, writes)));
    }

    @Override
    Node child(String name) throws Failure {
        long kind = Vm.hostKind(below(name));
        return kind == -1 ? null : new HostNode(below(name), Problem.check(kind));
    }

    @Override
    String[] names() throws Failure {
        String[] names = Vm.hostList(path);
        if (names == null) {
            throw Problem.DENIED.failure();
        }
        return names;
    }

    @Override
    Node create(String name, boolean folder) throws Failure {
        Problem.check(Vm.hostCreate(below(name), folder));
        return new HostNode(below(name), folder ? FOLDER : FILE);
    }

    @Override
    void delete(String name) throws Failure {
        Problem.check(Vm.hostDelete(below(name)));
    }

    @Override
    void move(String name, Node folder, String newName) throws Failure {
        if (!(folder instanceof HostNode target)) {
            throw Problem.OTHER_DEVICE.failure();
        }
        Problem.check(Vm.hostRename(below(name), target.below(newName)));
    }

    private String below(String name) {
        return PathText.resolve(path, name);
    }

    private record Handle(long number) implements Content {
        @Override
        public long length() throws Failure {
            return Problem.check(Vm.hostLength(number));
        }

        @Override
        public void setLength(long length) throws Failure {
            Problem.check(Vm.hostSetLength(number, length));
        }

        @Override
        public byte[] read(long position, int length) throws Failure {
            byte[] bytes = new byte[length];
            int count = (int) Problem.check(Vm.hostRead(number, position, bytes, length));
            return count == length ? bytes : Arrays.copyOf(bytes, count);
        }

        @Override
        public void write(long position, byte[] bytes) throws Failure {
            Problem.check(Vm.hostWrite(number, position, bytes));
        }

        @Override
        public void close() {
            Vm.hostClose(number);
        }
    }
}
