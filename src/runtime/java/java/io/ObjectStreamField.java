package java.io;

import java.util.Objects;

/** Names a field of a class's serialised form. */
public class ObjectStreamField implements Comparable<Object> {
    private final String name;
    private final Class<?> type;
    private final boolean unshared;

    public ObjectStreamField(String name, Class<?> type) {
        this(name, type, false);
    }

    public ObjectStreamField(String name, Class<?> type, boolean unshared) {
        this.name = Objects.requireNonNull(name);
        this.type = Objects.requireNonNull(type);
        this.unshared = unshared;
    }

    public String getName() {
        return name;
    }

    public Class<?> getType() {
        return type;
    }

    public boolean isPrimitive() {
        return type.isPrimitive();
    }

    public boolean isUnshared() {
        return unshared;
    }

    @Override
    public int compareTo(Object other) {
        ObjectStreamField field = (ObjectStreamField) other;
        int byKind = Boolean.compare(field.isPrimitive(), isPrimitive());
        return byKind != 0 ? byKind : name.compareTo(field.name);
    }
}
