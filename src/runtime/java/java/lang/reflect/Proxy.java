package java.lang.reflect;

import java.io.Serializable;
import java.util.Objects;
import jtvm.reflect.Declared;
import jtvm.reflect.Members;
import jtvm.reflect.Natives;
import jtvm.vm.Concurrent;
import jtvm.vm.Hidden;

/** An object that implements interfaces by handing each call to a handler. The VM generates its class. */
@Concurrent
@Hidden
public class Proxy implements Serializable {
    protected InvocationHandler h;

    /** What the handler is told for each method of the generated class, once that has been called. */
    private Method[] methods;

    protected Proxy(InvocationHandler handler) {
        h = Objects.requireNonNull(handler);
    }

    public static Object newProxyInstance(ClassLoader loader, Class<?>[] interfaces, InvocationHandler handler) {
        Objects.requireNonNull(handler);
        Proxy proxy = (Proxy) Natives.allocate(getProxyClass(loader, interfaces));
        proxy.h = handler;
        return proxy;
    }

    public static Class<?> getProxyClass(ClassLoader loader, Class<?>... interfaces) {
        for (int i = 0; i < interfaces.length; i++) {
            for (int earlier = 0; earlier < i; earlier++) {
                if (interfaces[earlier] == interfaces[i]) {
                    throw new IllegalArgumentException("repeated interface: " + interfaces[i].getName());
                }
            }
        }
        return Natives.proxyClass(interfaces);
    }

    public static boolean isProxyClass(Class<?> type) {
        return type.getSuperclass() == Proxy.class && type.getName().startsWith("jdk.proxy");
    }

    public static InvocationHandler getInvocationHandler(Object proxy) {
        if (!isProxyClass(proxy.getClass())) {
            throw new IllegalArgumentException("not a proxy instance");
        }
        return ((Proxy) proxy).h;
    }

    /** The body of the generated class's method of this number. */
    static Object dispatch(Proxy proxy, int number, Object[] arguments) throws Throwable {
        Method method = proxy.method(number);
        try {
            return proxy.h.invoke(proxy, method, arguments.length == 0 ? null : arguments);
        } catch (RuntimeException | Error unchecked) {
            throw unchecked;
        } catch (Throwable checked) {
            for (Class<?> declared : method.getExceptionTypes()) {
                if (declared.isInstance(checked)) {
                    throw checked;
                }
            }
            throw new UndeclaredThrowableException(checked);
        }
    }

    private Method method(int number) {
        Method[] known = methods;
        if (known == null) {
            known = new Method[Natives.memberCount(getClass(), Natives.METHODS)];
            methods = known;
        }
        if (known[number] == null) {
            known[number] = implementedBy(new Declared(getClass(), Natives.METHODS, number));
        }
        return known[number];
    }

    /** {@code Object}'s methods come first, and then those of the interfaces in their order. */
    private Method implementedBy(Declared generated) {
        Method found = declaredLike(generated, Object.class);
        Class<?>[] interfaces = getClass().getInterfaces();
        for (int i = 0; found == null; i++) {
            found = declaredLike(generated, interfaces[i]);
        }
        return found;
    }

    private static Method declaredLike(Declared generated, Class<?> type) {
        for (Method method : Members.publicMethods(type, generated.name())) {
            if (method.declared.text(Natives.DESCRIPTOR).equals(generated.text(Natives.DESCRIPTOR))) {
                return method;
            }
        }
        return null;
    }
}
