package java.util;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.Reader;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.ConcurrentHashMap;
import jtvm.text.PropertiesText;
import jtvm.util.Checks;

/** A synchronized table of named strings, with another to fall back on. */
public class Properties extends Hashtable<Object, Object> {
    protected volatile Properties defaults;

    public Properties() {
        this(null);
    }

    public Properties(int capacity) {
        this(null);
        Checks.argument(capacity >= 0);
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

    public Enumeration<?> propertyNames() {
        return Collections.enumeration(stringPropertyNames());
    }

    public synchronized void load(InputStream in) throws IOException {
        load(new InputStreamReader(in, StandardCharsets.ISO_8859_1));
    }

    public synchronized void load(Reader in) throws IOException {
        StringWriter text = new StringWriter();
        in.transferTo(text);
        PropertiesText.parse(text.toString(), this::put);
    }

    public void store(OutputStream out, String comment) throws IOException {
        out.write(PropertiesText.format(this, comment, true).getBytes(StandardCharsets.ISO_8859_1));
        out.flush();
    }

    public void store(Writer out, String comment) throws IOException {
        out.write(PropertiesText.format(this, comment, false));
        out.flush();
    }

    public void list(PrintStream out) {
        out.print(PropertiesText.listing(this));
    }

    public void list(PrintWriter out) {
        out.print(PropertiesText.listing(this));
    }
}
