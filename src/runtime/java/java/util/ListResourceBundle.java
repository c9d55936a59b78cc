package java.util;

/** A bundle, given its pairs of key and value. */
public abstract class ListResourceBundle extends ResourceBundle {
    private volatile Map<String, Object> values;

    public ListResourceBundle() {}

    protected abstract Object[][] getContents();

    @Override
    public final Object handleGetObject(String key) {
        return values().get(Objects.requireNonNull(key));
    }

    @Override
    public Enumeration<String> getKeys() {
        return Collections.enumeration(keySet());
    }

    @Override
    protected Set<String> handleKeySet() {
        return values().keySet();
    }

    private Map<String, Object> values() {
        if (values == null) {
            Map<String, Object> read = new HashMap<>();
            for (Object[] pair : getContents()) {
                read.put((String) pair[0], Objects.requireNonNull(pair[1]));
            }
            values = read;
        }
        return values;
    }
}
