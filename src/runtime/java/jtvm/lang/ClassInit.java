package jtvm.lang;

/** JLS 12.4.2. An engine calls this before the first use of a class. */
final class ClassInit {
    private static final int DONE = 0;
    private static final int FAILED = 2;

    private ClassInit() {}

    static void initialize(Class<?> type) {
        int state = Vm.beginInitialization(type);
        if (state == DONE) {
            return;
        }
        if (state == FAILED) {
            throw new NoClassDefFoundError("Could not initialize class ".concat(type.getName()));
        }
        boolean succeeded = false;
        try {
            for (Class<?> earlier : Vm.initializedBefore(type)) {
                initialize(earlier);
            }
            Vm.runStaticInitializer(type);
            succeeded = true;
        } catch (Error error) {
            throw error;
        } catch (Throwable exception) {
            throw new ExceptionInInitializerError(exception);
        } finally {
            Vm.endInitialization(type, succeeded);
        }
    }
}
