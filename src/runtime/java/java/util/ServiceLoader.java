package java.util;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The providers of a service that {@code META-INF/services} on the class path names. */
public final class ServiceLoader<S> implements Iterable<S> {
    /** A provider that has not been made yet. */
    public interface Provider<S> extends Supplier<S> {
        Class<? extends S> type();

        @Override
        S get();
    }

    private final Class<S> service;
    private final ClassLoader loader;
    /** Null until they are needed. */
    private List<String> names;
    /** Those that iterators have made so far, by name. */
    private final Map<String, S> made = new HashMap<>();

    private ServiceLoader(Class<S> service, ClassLoader loader) {
        this.service = Objects.requireNonNull(service);
        this.loader = loader == null ? ClassLoader.getSystemClassLoader() : loader;
    }

    public static <S> ServiceLoader<S> load(Class<S> service) {
        return load(service, Thread.currentThread().getContextClassLoader());
    }

    public static <S> ServiceLoader<S> load(Class<S> service, ClassLoader loader) {
        return new ServiceLoader<>(service, loader);
    }

    public static <S> ServiceLoader<S> loadInstalled(Class<S> service) {
        return load(service, ClassLoader.getPlatformClassLoader());
    }

    public void reload() {
        names = null;
        made.clear();
    }

    @Override
    public Iterator<S> iterator() {
        return new Iterator<S>() {
            private int next;

            @Override
            public boolean hasNext() {
                return next < names().size();
            }

            @Override
            public S next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return made.computeIfAbsent(names().get(next++), name -> provider(name).get());
            }
        };
    }

    public Stream<Provider<S>> stream() {
        return names().stream().map(this::provider);
    }

    public Optional<S> findFirst() {
        Iterator<S> providers = iterator();
        return providers.hasNext() ? Optional.of(providers.next()) : Optional.empty();
    }

    private List<String> names() {
        if (names == null) {
            Set<String> found = new LinkedHashSet<>();
            try {
                for (URL url : Collections.list(loader.getResources("META-INF/services/" + service.getName()))) {
                    readNames(url, found);
                }
            } catch (IOException failure) {
                throw error("Error reading configuration file", failure);
            }
            names = new ArrayList<>(found);
        }
        return names;
    }

    private static void readNames(URL url, Set<String> found) throws IOException {
        try (BufferedReader lines = new BufferedReader(new InputStreamReader(url.openStream(), "UTF-8"))) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                String name = (line.contains("#") ? line.substring(0, line.indexOf('#')) : line).trim();
                if (!name.isEmpty()) {
                    found.add(name);
                }
            }
        }
    }

    private Provider<S> provider(String name) {
        Class<?> found;
        try {
            found = Class.forName(name, false, loader);
        } catch (ClassNotFoundException missing) {
            throw error("Provider " + name + " not found", null);
        }
        if (!service.isAssignableFrom(found)) {
            throw error(name + " not a subtype", null);
        }
        return new Provider<S>() {
            @Override
            public Class<? extends S> type() {
                return found.asSubclass(service);
            }

            @Override
            public S get() {
                return make(type());
            }
        };
    }

    private S make(Class<? extends S> type) {
        try {
            return type.getConstructor().newInstance();
        } catch (NoSuchMethodException absent) {
            throw error(type.getName() + " Unable to get public no-arg constructor", absent);
        } catch (ReflectiveOperationException failure) {
            Throwable cause = failure instanceof InvocationTargetException ? failure.getCause() : failure;
            throw error("Provider " + type.getName() + " could not be instantiated", cause);
        }
    }

    private ServiceConfigurationError error(String problem, Throwable cause) {
        return new ServiceConfigurationError(service.getName() + ": " + problem, cause);
    }

    @Override
    public String toString() {
        return "java.util.ServiceLoader[" + service.getName() + "]";
    }
}
