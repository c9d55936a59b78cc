package jtvm.files;

import java.util.Arrays;
import java.util.TreeMap;
import jtvm.files.Problem.Failure;
import jtvm.lang.Stamps;
import jtvm.lang.Vm;

/** A file or folder in the heap, and so a part of a search's state. It may start as a copy of one of the host's. */
final class MemoryNode extends Node implements Content {
    private static final int LONGEST = Integer.MAX_VALUE - 8;

    /** What this is a copy of, until it is first used and the copy is made. */
    private HostNode original;

    private final TreeMap<String, Node> entries;
    private byte[] bytes = new byte[0];
    private int length;
    private long modified;
    private boolean writable = true;

    MemoryNode(boolean folder) {
        this(folder ? FOLDER : FILE);
        modified = Stamps.now();
    }

    private MemoryNode(long kind) {
        super(kind);
        entries = isFolder() ? new TreeMap<>() : null;
    }

    static MemoryNode copyOf(HostNode original) {
        MemoryNode copy = new MemoryNode(original.kind);
        copy.original = original;
        return copy;
    }

    void mount(String name, Node folder) {
        entries.put(name, folder);
    }

    @Override
    long size() throws Failure {
        return isFolder() ? FOLDER_SIZE : original != null ? original.size() : length;
    }

    @Override
    long modified() throws Failure {
        return original != null ? original.modified() : modified;
    }

    @Override
    void setModified(long millis) throws Failure {
        load();
        modified = millis;
    }

    @Override
    boolean isWritable() {
        return writable;
    }

    @Override
    void setWritable(boolean writable) {
        this.writable = writable;
    }

    @Override
    Content open(boolean writes) throws Failure {
        if (writes) {
            checkWritable();
        }
        load();
        return this;
    }

    @Override
    public long length() {
        return length;
    }

    @Override
    public void setLength(long newLength) throws Failure {
        if (newLength < 0 || newLength > LONGEST) {
            throw Problem.NO_SPACE.failure();
        }
        if (newLength < length) {
            bytes = Arrays.copyOf(bytes, (int) newLength);
        } else if (newLength > bytes.length) {
            bytes = Arrays.copyOf(bytes, (int) Math.min(LONGEST, Math.max(newLength, 2L * bytes.length)));
        }
        length = (int) newLength;
        modified = Stamps.now();
    }

    @Override
    public byte[] read(long position, int wanted) {
        return position >= length
                ? new byte[0]
                : Arrays.copyOfRange(bytes, (int) position, (int) Math.min(length, position + wanted));
    }

    @Override
    public void write(long position, byte[] source) throws Failure {
        if (position > LONGEST) {
            throw Problem.NO_SPACE.failure();
        }
        setLength(Math.max(length, position + source.length));
        System.arraycopy(source, 0, bytes, (int) position, source.length);
    }

    @Override
    public void close() {}

    @Override
    Node child(String name) throws Failure {
        load();
        return entries.get(name);
    }

    @Override
    String[] names() throws Failure {
        load();
        return entries.keySet().toArray(new String[0]);
    }

    @Override
    Node create(String name, boolean folder) throws Failure {
        Node node = new MemoryNode(folder);
        put(name, node);
        return node;
    }

    @Override
    void delete(String name) throws Failure {
        checkWritable();
        Node node = child(name);
        if (node.isFolder() && !node.isLink() && node.names().length > 0) {
            throw Problem.NOT_EMPTY.failure();
        }
        entries.remove(name);
        modified = Stamps.now();
    }

    @Override
    void move(String name, Node folder, String newName) throws Failure {
        if (!(folder instanceof MemoryNode target)) {
            throw Problem.OTHER_DEVICE.failure();
        }
        checkWritable();
        target.put(newName, child(name));
        entries.remove(name);
        modified = Stamps.now();
    }

    private void put(String name, Node node) throws Failure {
        checkWritable();
        load();
        entries.put(name, node);
        modified = Stamps.now();
    }

    private void checkWritable() throws Failure {
        if (!writable) {
            throw Problem.DENIED.failure();
        }
    }

    private void load() throws Failure {
        if (original == null) {
            return;
        }
        Vm.assume("the granted folders hold what they held during the search");
        if (isLink()) {
            Vm.assume("a file is not changed under one name and read under another, through a symbolic link");
        }
        if (isFolder()) {
            for (String name : original.names()) {
                if (original.child(name) instanceof HostNode child) {
                    entries.put(name, copyOf(child));
                }
            }
        } else {
            loadBytes();
        }
        modified = original.modified();
        original = null;
    }

    private void loadBytes() throws Failure {
        Content source = original.open(false);
        try {
            if (source.length() > LONGEST) {
                throw Problem.NO_SPACE.failure();
            }
            bytes = source.read(0, (int) source.length());
            length = bytes.length;
        } finally {
            source.close();
        }
    }
}
