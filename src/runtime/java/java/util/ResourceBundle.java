package java.util;

import java.io.IOException;
import java.io.InputStream;

/**
 * Named objects for a locale, from a class or a {@code .properties} resource. Bundles are loaded anew for each
 * request.
 */
public abstract class ResourceBundle {
    protected ResourceBundle parent;
    private String baseName;
    private Locale locale;

    public ResourceBundle() {}

    public static final ResourceBundle getBundle(String baseName) {
        return getBundle(baseName, Locale.getDefault());
    }

    public static final ResourceBundle getBundle(String baseName, Locale locale) {
        return getBundle(baseName, locale, ClassLoader.getSystemClassLoader());
    }

    /** The default locale is tried if the given one has no bundle but the base one. */
    public static ResourceBundle getBundle(String baseName, Locale locale, ClassLoader loader) {
        ResourceBundle base = load(baseName, Locale.ROOT, loader, null);
        ResourceBundle found = refine(baseName, locale, loader, base);
        if (found == base && (base == null || !locale.equals(Locale.ROOT))) {
            found = refine(baseName, Locale.getDefault(), loader, base);
        }
        if (found == null) {
            throw new MissingResourceException(
                    "Can't find bundle for base name " + baseName + ", locale " + locale, baseName + "_" + locale, "");
        }
        return found;
    }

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

    public String getBaseBundleName() {
        return baseName;
    }

    public Locale getLocale() {
        return locale;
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

    private static ResourceBundle refine(String baseName, Locale locale, ClassLoader loader, ResourceBundle base) {
        ResourceBundle found = base;
        for (Locale step : new LinkedHashSet<>(List.of(new Locale(locale.getLanguage()),
                     new Locale(locale.getLanguage(), locale.getCountry()), locale))) {
            if (!step.equals(Locale.ROOT)) {
                found = load(baseName, step, loader, found);
            }
        }
        return found;
    }

    /** Returns the parent if this locale has no bundle. */
    private static ResourceBundle load(String baseName, Locale locale, ClassLoader loader, ResourceBundle parent) {
        String name = locale.equals(Locale.ROOT) ? baseName : baseName + "_" + locale;
        ResourceBundle bundle = fromClass(name, loader);
        if (bundle == null) {
            bundle = fromProperties(name, loader);
        }
        if (bundle == null) {
            return parent;
        }
        bundle.baseName = baseName;
        bundle.locale = locale;
        bundle.setParent(parent);
        return bundle;
    }

    private static ResourceBundle fromClass(String name, ClassLoader loader) {
        try {
            Class<?> type = loader.loadClass(name);
            return ResourceBundle.class.isAssignableFrom(type) ? (ResourceBundle) type.getConstructor().newInstance()
                                                               : null;
        } catch (ReflectiveOperationException unusable) {
            return null;
        }
    }

    private static ResourceBundle fromProperties(String name, ClassLoader loader) {
        try (InputStream in = loader.getResourceAsStream(name.replace('.', '/') + ".properties")) {
            return in == null ? null : new PropertyResourceBundle(in);
        } catch (IOException unusable) {
            return null;
        }
    }
}
