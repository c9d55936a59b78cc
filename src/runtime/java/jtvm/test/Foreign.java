package jtvm.test;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import jtvm.reflect.Members;
import jtvm.reflect.Natives;
import jtvm.vm.Hidden;

/** Reaches JUnit's own classes by name. They come from the user's class path, and the library is compiled without. */
@Hidden
final class Foreign {
    private Foreign() {}

    static boolean isInstance(Object object, String type) {
        Class<?> found = Natives.findClass(type);
        return found != null && found.isInstance(object);
    }

    /** Calls the method of that name which the type declares, and which takes these arguments. */
    static Object call(String type, String name, Object receiver, Object... arguments) throws Throwable {
        for (Method method : Members.declaredMethods(Natives.namedClass(type), name)) {
            if (takes(method, arguments)) {
                return run(method, receiver, arguments);
            }
        }
        throw Verdicts.skip("this version of JUnit is not supported: it lacks " + type + "." + name);
    }

    static Object create(String type, Object... arguments) throws Throwable {
        for (Constructor<?> constructor : Members.constructors(Natives.namedClass(type), true)) {
            if (takes(constructor, arguments)) {
                return run(constructor, null, arguments);
            }
        }
        throw Verdicts.skip("this version of JUnit is not supported: it lacks a constructor of " + type);
    }

    static Object run(Executable executable, Object receiver, Object... arguments) throws Throwable {
        return new Call(Members.declared(executable), 0).run(receiver, arguments);
    }

    private static boolean takes(Executable executable, Object[] arguments) {
        Class<?>[] types = executable.getParameterTypes();
        if (types.length != arguments.length) {
            return false;
        }
        for (int place = 0; place < types.length; place++) {
            if (!types[place].isInstance(arguments[place])) {
                return false;
            }
        }
        return true;
    }
}
