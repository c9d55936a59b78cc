package java.lang;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import jtvm.reflect.Natives;
import jtvm.reflect.Resources;
import jtvm.vm.Concurrent;

/**
 * One loader has all classes of the inputs and the class path. A program may write loaders that delegate, but none can
 * define a class.
 */
@Concurrent
public abstract class ClassLoader {
    private final String name;
    private final ClassLoader parent;

    private static final class Platform extends ClassLoader {
        static final ClassLoader INSTANCE = new Platform();

        Platform() {
            super("platform", null);
        }
    }

    private static final class Application extends ClassLoader {
        static final ClassLoader INSTANCE = new Application();

        Application() {
            super("app", Platform.INSTANCE);
        }

        @Override
        public Class<?> loadClass(String name) throws ClassNotFoundException {
            Class<?> type = Natives.findClass(name);
            if (type == null) {
                throw new ClassNotFoundException(name);
            }
            return type;
        }

        @Override
        protected Class<?> loadClass(String name, boolean resolves) throws ClassNotFoundException {
            return loadClass(name);
        }

        @Override
        protected URL findResource(String name) {
            List<URL> found = Resources.find(name, 1);
            return found.isEmpty() ? null : found.get(0);
        }

        @Override
        protected Enumeration<URL> findResources(String name) {
            return Collections.enumeration(Resources.find(name, Integer.MAX_VALUE));
        }
    }

    protected ClassLoader() {
        this(null, getSystemClassLoader());
    }

    protected ClassLoader(ClassLoader parent) {
        this(null, parent);
    }

    protected ClassLoader(String name, ClassLoader parent) {
        this.name = name;
        this.parent = parent;
    }

    public static ClassLoader getSystemClassLoader() {
        return Application.INSTANCE;
    }

    public static ClassLoader getPlatformClassLoader() {
        return Platform.INSTANCE;
    }

    protected static boolean registerAsParallelCapable() {
        return true;
    }

    public String getName() {
        return name;
    }

    public final ClassLoader getParent() {
        return parent;
    }

    public final Module getUnnamedModule() {
        return Module.UNNAMED;
    }

    public Class<?> loadClass(String name) throws ClassNotFoundException {
        return loadClass(name, false);
    }

    protected Class<?> loadClass(String name, boolean resolves) throws ClassNotFoundException {
        try {
            return Class.forName(name, false, parent);
        } catch (ClassNotFoundException notAbove) {
            return findClass(name);
        }
    }

    protected Class<?> findClass(String name) throws ClassNotFoundException {
        throw new ClassNotFoundException(name);
    }

    /** Null, since no loader of a program's has defined any. */
    protected final Class<?> findLoadedClass(String name) {
        return null;
    }

    public URL getResource(String name) {
        Objects.requireNonNull(name);
        URL above = parent == null ? null : parent.getResource(name);
        return above != null ? above : findResource(name);
    }

    public Enumeration<URL> getResources(String name) throws IOException {
        Objects.requireNonNull(name);
        List<URL> all = Collections.list(parent == null ? Collections.emptyEnumeration() : parent.getResources(name));
        all.addAll(Collections.list(findResources(name)));
        return Collections.enumeration(all);
    }

    public Stream<URL> resources(String name) {
        try {
            return Collections.list(getResources(name)).stream();
        } catch (IOException failure) {
            throw new java.io.UncheckedIOException(failure);
        }
    }

    public InputStream getResourceAsStream(String name) {
        URL url = getResource(name);
        try {
            return url == null ? null : url.openStream();
        } catch (IOException unreadable) {
            return null;
        }
    }

    protected URL findResource(String name) {
        return null;
    }

    protected Enumeration<URL> findResources(String name) throws IOException {
        return Collections.emptyEnumeration();
    }

    public static URL getSystemResource(String name) {
        return getSystemClassLoader().getResource(name);
    }

    public static Enumeration<URL> getSystemResources(String name) throws IOException {
        return getSystemClassLoader().getResources(name);
    }

    public static InputStream getSystemResourceAsStream(String name) {
        return getSystemClassLoader().getResourceAsStream(name);
    }
}
