package java.util.concurrent.locks;

/** A pair of locks, a shared one and an exclusive one. */
public interface ReadWriteLock {
    Lock readLock();

    Lock writeLock();
}
