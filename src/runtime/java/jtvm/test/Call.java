package jtvm.test;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import jtvm.reflect.Declared;
import jtvm.reflect.Members;
import jtvm.vm.Hidden;

/** A method or a constructor of the tests. What it throws is not wrapped, and its stack shows no reflection. */
@Hidden
final class Call {
    final Declared declared;
    /** In nanoseconds; 0 for none. */
    private final long timeLimit;

    Call(Declared declared, long timeLimit) {
        this.declared = declared;
        this.timeLimit = timeLimit;
    }

    Class<?>[] parameters() {
        return declared.parameters();
    }

    Method method() {
        return (Method) Members.executable(declared);
    }

    /** A static method and a constructor ignore the receiver. */
    Object run(Object receiver, Object... arguments) throws Throwable {
        Object[] fitted = declared.fitted(arguments);
        boolean dispatches = !declared.has(Modifier.STATIC) && !declared.name().equals(Declared.CONSTRUCTOR);
        if (timeLimit > 0) {
            Verdicts.beginTimeLimit(timeLimit);
        }
        try {
            return declared.invoker(dispatches).call(dispatches ? receiver : null, fitted);
        } finally {
            if (timeLimit > 0) {
                Verdicts.endTimeLimit();
            }
        }
    }
}
