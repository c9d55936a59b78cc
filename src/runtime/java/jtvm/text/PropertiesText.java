package jtvm.text;

import java.util.Date;
import java.util.HexFormat;
import java.util.Map;
import java.util.Properties;
import java.util.function.BiConsumer;

/** The format of {@code .properties} files. */
public final class PropertiesText {
    private static final String SPACE = " \t\f";
    private static final String CONTROLS = "\t\n\r\f";
    private static final String CONTROL_LETTERS = "tnrf";

    private PropertiesText() {}

    public static void parse(String text, BiConsumer<String, String> entries) {
        StringBuilder entry = new StringBuilder();
        for (String line : text.lines().toList()) {
            String rest = line.substring(skipSpace(line, 0));
            if (entry.length() == 0 && (rest.startsWith("#") || rest.startsWith("!"))) {
                continue;
            }
            entry.append(rest);
            if (endsInEscape(rest)) {
                entry.setLength(entry.length() - 1);
            } else {
                split(entry.toString(), entries);
                entry.setLength(0);
            }
        }
        split(entry.toString(), entries);
    }

    public static String format(Properties properties, String comment, boolean asciiOnly) {
        StringBuilder text = new StringBuilder();
        if (comment != null) {
            text.append('#');
            for (char c : comment.replaceAll("\r\n?", "\n").replaceAll("\n(?![#!])", "\n#").toCharArray()) {
                text.append(c > 0xff ? unicodeEscape(c) : String.valueOf(c));
            }
            text.append('\n');
        }
        text.append('#').append(new Date()).append('\n');
        synchronized (properties) {
            for (Map.Entry<Object, Object> entry : properties.entrySet()) {
                text.append(escape((String) entry.getKey(), true, asciiOnly))
                        .append('=')
                        .append(escape((String) entry.getValue(), false, asciiOnly))
                        .append('\n');
            }
        }
        return text.toString();
    }

    public static String listing(Properties properties) {
        StringBuilder text = new StringBuilder("-- listing properties --\n");
        for (String name : properties.stringPropertyNames()) {
            String value = properties.getProperty(name);
            text.append(name)
                    .append('=')
                    .append(value.length() > 40 ? value.substring(0, 37) + "..." : value)
                    .append('\n');
        }
        return text.toString();
    }

    private static boolean endsInEscape(String line) {
        int start = line.length();
        while (start > 0 && line.charAt(start - 1) == '\\') {
            start--;
        }
        return (line.length() - start) % 2 == 1;
    }

    private static int skipSpace(String line, int from) {
        int at = from;
        while (at < line.length() && SPACE.indexOf(line.charAt(at)) >= 0) {
            at++;
        }
        return at;
    }

    private static void split(String entry, BiConsumer<String, String> entries) {
        if (entry.isEmpty()) {
            return;
        }
        int keyEnd = 0;
        while (keyEnd < entry.length() && (SPACE + "=:").indexOf(entry.charAt(keyEnd)) < 0) {
            keyEnd += entry.charAt(keyEnd) == '\\' ? 2 : 1;
        }
        int value = skipSpace(entry, keyEnd);
        if (entry.startsWith("=", value) || entry.startsWith(":", value)) {
            value = skipSpace(entry, value + 1);
        }
        entries.accept(unescape(entry.substring(0, keyEnd)), unescape(entry.substring(value)));
    }

    private static String unescape(String text) {
        StringBuilder plain = new StringBuilder();
        for (int at = 0; at < text.length(); at++) {
            if (text.charAt(at) != '\\') {
                plain.append(text.charAt(at));
                continue;
            }
            char c = text.charAt(++at);
            int control = CONTROL_LETTERS.indexOf(c);
            if (c != 'u') {
                plain.append(control < 0 ? c : CONTROLS.charAt(control));
                continue;
            }
            if (!text.substring(at + 1, Math.min(at + 5, text.length())).matches("[0-9A-Fa-f]{4}")) {
                throw new IllegalArgumentException("Malformed \\uxxxx encoding.");
            }
            plain.append((char) HexFormat.fromHexDigits(text, at + 1, at + 5));
            at += 4;
        }
        return plain.toString();
    }

    private static String escape(String text, boolean isKey, boolean asciiOnly) {
        StringBuilder escaped = new StringBuilder();
        for (int at = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            if (CONTROLS.indexOf(c) >= 0) {
                escaped.append('\\').append(CONTROL_LETTERS.charAt(CONTROLS.indexOf(c)));
            } else if ("\\=:#!".indexOf(c) >= 0 || c == ' ' && (isKey || at == 0)) {
                escaped.append('\\').append(c);
            } else {
                escaped.append(asciiOnly && (c < ' ' || c > '~') ? unicodeEscape(c) : String.valueOf(c));
            }
        }
        return escaped.toString();
    }

    private static String unicodeEscape(char c) {
        return "\\u" + HexFormat.of().withUpperCase().toHexDigits(c);
    }
}
