package java.nio.charset;

import java.io.UnsupportedEncodingException;
import jtvm.io.Encoding;

/** A character encoding: UTF-8, ISO-8859-1 or US-ASCII. */
public abstract class Charset implements Comparable<Charset> {
    private final String name;

    protected Charset(String name, String[] aliases) {
        this.name = name;
    }

    public static Charset defaultCharset() {
        return StandardCharsets.UTF_8;
    }

    public static Charset forName(String name) {
        try {
            return Encoding.named(name);
        } catch (UnsupportedEncodingException unknown) {
            throw new IllegalArgumentException(name);
        }
    }

    public final String name() {
        return name;
    }

    public String displayName() {
        return name;
    }

    @Override
    public final String toString() {
        return name;
    }

    @Override
    public final int compareTo(Charset other) {
        return name.compareToIgnoreCase(other.name);
    }
}
