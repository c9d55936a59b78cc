package jtvm.files;

import jtvm.files.Problem.Failure;

/** The bytes of an open file. They outlive its name. */
interface Content {
    long length() throws Failure;

    void setLength(long length) throws Failure;

    /** Fewer bytes than asked for only at the end. */
    byte[] read(long position, int length) throws Failure;

    void write(long position, byte[] bytes) throws Failure;

    void close();
}
