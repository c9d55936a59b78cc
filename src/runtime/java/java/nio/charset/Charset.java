package java.nio.charset;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.Locale;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import jtvm.charset.Charsets;
import jtvm.charset.Utf8;
import jtvm.util.Checks;

/** A character encoding. */
public abstract class Charset implements Comparable<Charset> {
    private final String name;
    private final String[] aliases;

    protected Charset(String name, String[] aliases) {
        this.name = name;
        this.aliases = aliases == null ? new String[0] : aliases.clone();
    }

    public static Charset defaultCharset() {
        return Utf8.CHARSET;
    }

    public static Charset forName(String name) {
        Charset charset = Charsets.find(name);
        if (charset == null) {
            throw new UnsupportedCharsetException(name);
        }
        return charset;
    }

    public static Charset forName(String name, Charset fallback) {
        Checks.argument(name != null);
        try {
            return isSupported(name) ? forName(name) : fallback;
        } catch (IllegalArgumentException illegalName) {
            return fallback;
        }
    }

    public static boolean isSupported(String name) {
        return Charsets.find(name) != null;
    }

    public static SortedMap<String, Charset> availableCharsets() {
        SortedMap<String, Charset> all = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (Charset charset : Charsets.all()) {
            all.put(charset.name, charset);
        }
        return Collections.unmodifiableSortedMap(all);
    }

    public final String name() {
        return name;
    }

    public final Set<String> aliases() {
        return Set.copyOf(Arrays.asList(aliases));
    }

    public String displayName() {
        return name;
    }

    public String displayName(Locale locale) {
        return name;
    }

    public final boolean isRegistered() {
        return !name.startsWith("X-") && !name.startsWith("x-");
    }

    public boolean canEncode() {
        return true;
    }

    public abstract boolean contains(Charset other);

    public abstract CharsetDecoder newDecoder();

    public abstract CharsetEncoder newEncoder();

    public final CharBuffer decode(ByteBuffer bytes) {
        try {
            return Charsets.replacingDecoder(this).decode(bytes);
        } catch (CharacterCodingException impossible) {
            throw new Error(impossible);
        }
    }

    public final ByteBuffer encode(CharBuffer text) {
        try {
            return Charsets.replacingEncoder(this).encode(text);
        } catch (CharacterCodingException impossible) {
            throw new Error(impossible);
        }
    }

    public final ByteBuffer encode(String text) {
        return encode(CharBuffer.wrap(text));
    }

    @Override
    public final boolean equals(Object other) {
        return other instanceof Charset charset && name.equals(charset.name);
    }

    @Override
    public final int hashCode() {
        return name.hashCode();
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
