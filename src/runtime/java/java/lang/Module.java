package java.lang;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import jtvm.reflect.Natives;

/** The library is {@code java.base}, and all else is the unnamed module. */
public final class Module implements AnnotatedElement {
    static final Module UNNAMED = new Module(null);
    private static final Module BASE = new Module("java.base");

    private final String name;

    private Module(String name) {
        this.name = name;
    }

    static Module of(Class<?> type) {
        return Natives.isLibraryClass(type) ? BASE : UNNAMED;
    }

    public boolean isNamed() {
        return name != null;
    }

    public String getName() {
        return name;
    }

    public ClassLoader getClassLoader() {
        return isNamed() ? null : ClassLoader.getSystemClassLoader();
    }

    public boolean canRead(Module other) {
        return !isNamed() || other == this;
    }

    public boolean isExported(String packageName) {
        return isOpen(packageName) || packageName.startsWith("java.");
    }

    public boolean isExported(String packageName, Module other) {
        return other == this || isExported(packageName);
    }

    public boolean isOpen(String packageName) {
        return !isNamed() || packageName.equals("sun.misc");
    }

    public boolean isOpen(String packageName, Module other) {
        return other == this || isOpen(packageName);
    }

    @Override
    public <T extends Annotation> T getAnnotation(Class<T> type) {
        return null;
    }

    @Override
    public Annotation[] getAnnotations() {
        return new Annotation[0];
    }

    @Override
    public Annotation[] getDeclaredAnnotations() {
        return new Annotation[0];
    }

    @Override
    public String toString() {
        return isNamed() ? "module " + name : "unnamed module";
    }
}
