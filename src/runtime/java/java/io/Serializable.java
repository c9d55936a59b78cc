package java.io;

/** Marks a class as serialisable; jtvm has no serialisation. */
public interface Serializable {}
