package jtvm.files;

import jtvm.files.Problem.Failure;

/** A file or a folder. All is done under the gate of the {@link Disk}. */
abstract class Node {
    /** The size that Linux gives a folder. */
    static final long FOLDER_SIZE = 4096;

    // The parts of Vm.hostKind.
    static final long FILE = 1;
    static final long FOLDER = 2;
    static final long LINK = 4;

    final long kind;

    Node(long kind) {
        this.kind = kind;
    }

    final boolean isFolder() {
        return (kind & FOLDER) != 0;
    }

    final boolean isFile() {
        return (kind & FILE) != 0;
    }

    final boolean isLink() {
        return (kind & LINK) != 0;
    }

    abstract long size() throws Failure;

    abstract long modified() throws Failure;

    abstract void setModified(long millis) throws Failure;

    abstract boolean isWritable();

    abstract void setWritable(boolean writable) throws Failure;

    // Of a file

    abstract Content open(boolean writes) throws Failure;

    // Of a folder

    /** Null if there is none. */
    abstract Node child(String name) throws Failure;

    abstract String[] names() throws Failure;

    abstract Node create(String name, boolean folder) throws Failure;

    abstract void delete(String name) throws Failure;

    /** Takes the place of what is there, which is a file for a file and an empty folder for a folder. */
    abstract void move(String name, Node folder, String newName) throws Failure;
}
