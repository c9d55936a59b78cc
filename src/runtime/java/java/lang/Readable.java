package java.lang;

/** Marks what a Scanner can read from; jtvm's only one is Reader. */
public interface Readable {}
