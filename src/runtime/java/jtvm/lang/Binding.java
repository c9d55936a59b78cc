package jtvm.lang;

/** The value of a scoped value, before all that were bound earlier. A chain never changes, so subtasks share it. */
public final class Binding {
    private final Object key;
    public final Object value;
    private final Binding earlier;

    public Binding(Object key, Object value, Binding earlier) {
        this.key = key;
        this.value = value;
        this.earlier = earlier;
    }

    /** The latest binding of the key in a chain, which may be empty; null if there is none. */
    public static Binding find(Binding chain, Object key) {
        while (chain != null && chain.key != key) {
            chain = chain.earlier;
        }
        return chain;
    }

    /** The chain of these bindings, before those of {@code outer}. */
    public Binding before(Binding outer) {
        return new Binding(key, value, earlier == null ? outer : earlier.before(outer));
    }
}
