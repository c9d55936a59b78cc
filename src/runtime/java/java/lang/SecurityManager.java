package java.lang;

/** There never is one, but code that asks for it names its class. */
public class SecurityManager {
    public SecurityManager() {}

    /** The classes on the stack, innermost first. */
    protected Class<?>[] getClassContext() {
        long[] frames = jtvm.lang.Vm.backtrace();
        Class<?>[] classes = new Class<?>[frames.length - 1];
        for (int i = 0; i < classes.length; i++) {
            classes[i] = jtvm.reflect.Natives.frameClass(frames[i + 1]);
        }
        return classes;
    }
}
