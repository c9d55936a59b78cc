package jtvm.lang;

import jtvm.vm.Hidden;

/** The paper's native methods that Java's {@code Object} lacks. {@code Invoke} falls back on these. */
@Hidden
final class Paper {
    private Paper() {}

    static int hashcode(Object receiver) {
        return Vm.identityHash(receiver);
    }

    static void print(Object receiver, int value) {
        System.out.println(value);
    }

    static Thread currentThread(Object receiver) {
        return Vm.currentThread();
    }

    static boolean interrupted(Object receiver) {
        return Vm.clearInterrupt();
    }

    static void yield(Object receiver) {
        Vm.yieldNow();
    }
}
