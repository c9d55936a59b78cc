package java.lang.reflect;

import jtvm.reflect.Declared;

/** Receives the calls of a proxy. */
public interface InvocationHandler {
    Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable;

    static Object invokeDefault(Object proxy, Method method, Object... arguments) throws Throwable {
        if (!Proxy.isProxyClass(proxy.getClass()) || !method.isDefault()) {
            throw new IllegalArgumentException(method + " is no default method of a proxy");
        }
        Declared declared = method.declared;
        return declared.invoker(false).call(declared.receiver(proxy), declared.fitted(arguments));
    }
}
