package java.util;

/** Receives the changes of an Observable. */
public interface Observer {
    void update(Observable source, Object argument);
}
