package java.lang;

/** Marks a source of characters that a Scanner can read; jtvm's only one is Reader. */
public interface Readable {}
