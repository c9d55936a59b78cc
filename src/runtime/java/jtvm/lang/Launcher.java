package jtvm.lang;

import jtvm.vm.Hidden;

/** The bottom frame of every thread. */
@Hidden
final class Launcher {
    private Launcher() {}

    static void runMain(Thread thread) {
        try {
            ClassInit.initialize(Vm.entryClass());
            int result = Vm.runEntry();
            int kind = Vm.entryResultKind();
            if (kind != 0) {
                print(result, kind);
            }
        } catch (Throwable exception) {
            die(thread, exception);
        }
        Vm.finish();
    }

    static void runThread(Thread thread) {
        try {
            thread.run();
        } catch (Throwable exception) {
            die(thread, exception);
        }
        Vm.finish();
    }

    private static void print(int result, int kind) {
        System.out.println(kind == 1 ? Integer.toString(result) : result != 0 ? "true" : "false");
    }

    private static void die(Thread thread, Throwable exception) {
        Vm.uncaught(exception);
        thread.getUncaughtExceptionHandler().uncaughtException(thread, exception);
    }
}
