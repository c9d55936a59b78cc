package java.util;

import java.util.concurrent.ConcurrentHashMap;

/** A synchronized table of named strings, with another to fall back on. */
public class Properties extends Hashtable<Object, Object> {
    protected volatile Properties defaults;

    public Properties() {
        this(null);
    }

    public Properties(Properties defaults) {
        super(new ConcurrentHashMap<Object, Object>(8), null);
        this.defaults = defaults;
    }

    public Object setProperty(String key, String value) {
        return put(key, value);
    }

    // Reading takes no lock.

    @Override
    public Object get(Object key) {
        return table.get(key);
    }

    @Override
    public Object getOrDefault(Object key, Object fallback) {
        return table.getOrDefault(key, fallback);
    }

    @Override
    public boolean containsKey(Object key) {
        return table.containsKey(key);
    }

    @Override
    public boolean containsValue(Object value) {
        return table.containsValue(value);
    }

    @Override
    public int size() {
        return table.size();
    }

    @Override
    public boolean isEmpty() {
        return table.isEmpty();
    }

    public String getProperty(String key) {
        return getProperty(key, null);
    }

    public String getProperty(String key, String fallback) {
        Properties parent = defaults;
        return get(key) instanceof String value
                ? value
                : parent == null ? fallback : parent.getProperty(key, fallback);
    }

    public Set<String> stringPropertyNames() {
        Set<String> names = new HashSet<>();
        Properties parent = defaults;
        if (parent != null) {
            names.addAll(parent.stringPropertyNames());
        }
        table.forEach(
                (key, value) -> {
                    if (key instanceof String name && value instanceof String) {
                        names.add(name);
                    }
                });
        return Collections.unmodifiableSet(names);
    }
}
