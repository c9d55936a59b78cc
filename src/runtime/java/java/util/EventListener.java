package java.util;

/** Marks an interface that receives events. */
public interface EventListener {}
