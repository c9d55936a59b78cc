package java.nio.file;

/** Lets a walk follow symbolic links. */
public enum FileVisitOption { FOLLOW_LINKS }
