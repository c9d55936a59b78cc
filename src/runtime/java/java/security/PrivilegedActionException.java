package java.security;

/** An action has thrown a checked exception. */
public class PrivilegedActionException extends Exception {
    public PrivilegedActionException(Exception exception) {
        super(exception);
    }

    public Exception getException() {
        return (Exception) getCause();
    }
}
