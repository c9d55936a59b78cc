package java.util.jar;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** The headers of a manifest, by their names. */
public class Attributes implements Map<Object, Object>, Cloneable {
    protected Map<Object, Object> map = new LinkedHashMap<>();

    public Attributes() {}

    public Attributes(Attributes other) {
        map.putAll(other);
    }

    public String getValue(Name name) {
        return (String) get(name);
    }

    public String getValue(String name) {
        return getValue(new Name(name));
    }

    public String putValue(String name, String value) {
        return (String) put(new Name(name), value);
    }

    @Override
    public Object get(Object name) {
        return map.get(name);
    }

    @Override
    public Object put(Object name, Object value) {
        return map.put((Name) name, (String) value);
    }

    @Override
    public Object remove(Object name) {
        return map.remove(name);
    }

    @Override
    public boolean containsKey(Object name) {
        return map.containsKey(name);
    }

    @Override
    public boolean containsValue(Object value) {
        return map.containsValue(value);
    }

    @Override
    public void putAll(Map<?, ?> other) {
        ((Attributes) other).forEach(this::put);
    }

    @Override
    public void clear() {
        map.clear();
    }

    @Override
    public int size() {
        return map.size();
    }

    @Override
    public boolean isEmpty() {
        return map.isEmpty();
    }

    @Override
    public Set<Object> keySet() {
        return map.keySet();
    }

    @Override
    public Collection<Object> values() {
        return map.values();
    }

    @Override
    public Set<Map.Entry<Object, Object>> entrySet() {
        return map.entrySet();
    }

    @Override
    public boolean equals(Object other) {
        return map.equals(other);
    }

    @Override
    public int hashCode() {
        return map.hashCode();
    }

    @Override
    public Object clone() {
        return new Attributes(this);
    }

    /** A header's name, in which case does not matter. */
    public static class Name {
        private static final int LONGEST = 70;

        private final String name;

        public Name(String name) {
            if (name.isEmpty() || name.length() > LONGEST || !name.chars().allMatch(Name::isAllowed)) {
                throw new IllegalArgumentException(name);
            }
            this.name = name;
        }

        private static boolean isAllowed(int c) {
            return c < 128 && (Character.isLetterOrDigit(c) || c == '-' || c == '_');
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Name && name.equalsIgnoreCase(((Name) other).name);
        }

        @Override
        public int hashCode() {
            return name.toLowerCase(Locale.ROOT).hashCode();
        }

        @Override
        public String toString() {
            return name;
        }
    }
}
