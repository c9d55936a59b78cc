package java.lang;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.HashMap;
import java.util.Map;
import jtvm.reflect.Annotations;
import jtvm.reflect.Natives;
import jtvm.sync.Gate;
import jtvm.vm.Concurrent;

/** A package's name and annotations. Versions are not read from manifests, and so are null. */
@Concurrent
public class Package implements AnnotatedElement {
    private static final Gate GATE = new Gate(null);
    private static final Map<String, Package> KNOWN = new HashMap<>();

    private final String name;

    private Package(String name) {
        this.name = name;
    }

    static Package of(Class<?> type) {
        if (type.isPrimitive() || type.isArray()) {
            return null;
        }
        String name = type.getPackageName();
        synchronized (GATE) {
            return KNOWN.computeIfAbsent(name, Package::new);
        }
    }

    public String getName() {
        return name;
    }

    public String getImplementationTitle() {
        return null;
    }

    public String getImplementationVendor() {
        return null;
    }

    public String getImplementationVersion() {
        return null;
    }

    public String getSpecificationVersion() {
        return null;
    }

    @Override
    public <T extends Annotation> T getAnnotation(Class<T> type) {
        return Annotations.find(getDeclaredAnnotations(), type);
    }

    @Override
    public Annotation[] getAnnotations() {
        return getDeclaredAnnotations();
    }

    @Override
    public Annotation[] getDeclaredAnnotations() {
        Class<?> information = Natives.findClass(name + ".package-info");
        return information == null ? new Annotation[0] : information.getDeclaredAnnotations();
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }

    @Override
    public String toString() {
        return "package " + name;
    }
}
