package java.lang.reflect;

/** A method that was called reflectively has thrown the cause. */
public class InvocationTargetException extends ReflectiveOperationException {
    protected InvocationTargetException() {}

    public InvocationTargetException(Throwable target) {
        super(null, target);
    }

    public InvocationTargetException(Throwable target, String message) {
        super(message, target);
    }

    public Throwable getTargetException() {
        return getCause();
    }
}
