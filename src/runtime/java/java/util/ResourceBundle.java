package java.util;

/** Named objects for a locale. */
public abstract class ResourceBundle {
    protected ResourceBundle parent;

    public ResourceBundle() {}

    public final String getString(String key) {
        return (String) getObject(key);
    }

    public final String[] getStringArray(String key) {
        return (String[]) getObject(key);
    }

    public final Object getObject(String key) {
        for (ResourceBundle bundle = this; bundle != null; bundle = bundle.parent) {
            Object value = bundle.handleGetObject(key);
            if (value != null) {
                return value;
            }
        }
        throw new MissingResourceException(
                "Can't find resource for bundle " + getClass().getName() + ", key " + key, getClass().getName(), key);
    }

    public boolean containsKey(String key) {
        return keySet().contains(Objects.requireNonNull(key));
    }

    public Set<String> keySet() {
        Set<String> keys = new HashSet<>(handleKeySet());
        if (parent != null) {
            keys.addAll(parent.keySet());
        }
        return keys;
    }

    public abstract Enumeration<String> getKeys();

    protected abstract Object handleGetObject(String key);

    protected void setParent(ResourceBundle parent) {
        this.parent = parent;
    }

    protected Set<String> handleKeySet() {
        Set<String> keys = new HashSet<>(Collections.list(getKeys()));
        keys.removeIf(key -> handleGetObject(key) == null);
        return keys;
    }
}
