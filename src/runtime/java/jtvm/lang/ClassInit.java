package jtvm.lang;

import jtvm.vm.Hidden;

/** JLS 12.4.2. An engine calls this before the first use of a class. */
@Hidden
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
            throw failedBefore(type);
        }
        boolean succeeded = false;
        try {
            for (Class<?> earlier : Vm.initializedBefore(type)) {
                initialize(earlier);
            }
            Vm.runStaticInitializer(type);
            succeeded = true;
        } catch (Throwable exception) {
            throw asError(exception);
        } finally {
            Vm.endInitialization(type, succeeded);
        }
    }

    // The classes that a method names are loaded to verify it, so what few runs need stands apart.

    private static Error failedBefore(Class<?> type) {
        return new NoClassDefFoundError("Could not initialize class ".concat(type.getName()));
    }

    private static Error asError(Throwable exception) {
        return exception instanceof Error error ? error : new ExceptionInInitializerError(exception);
    }
}
