package java.lang;

/** An interrupt of a thread that waits or is about to. */
public class InterruptedException extends Exception {
    public InterruptedException() {}

    public InterruptedException(String message) {
        super(message);
    }
}
