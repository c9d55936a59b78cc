package java.net;

import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jtvm.files.PathText;

/** A URI reference, as in RFC 2396. It is only text, and leads to no network. */
public final class URI implements Comparable<URI>, Serializable {
    // What each part may hold besides letters, digits, escapes and characters beyond ASCII.
    private static final String UNRESERVED = "-_.!~*'()";
    private static final String USER = UNRESERVED + ";:&=+$,";
    private static final String AUTHORITY = USER + "@[]";
    private static final String PATH = USER + "@/";
    private static final String ANY = PATH + "?[]";

    private final String text;
    private final String scheme;
    private final String specific;
    private final String authority;
    private final String path;
    private final String query;
    private final String fragment;

    public URI(String text) throws URISyntaxException {
        this.text = text;
        int end = find("#", 0, text.length());
        int colon = find(":/?", 0, end);
        boolean hasScheme = text.startsWith(":", colon) && colon < end;
        scheme = hasScheme ? checkScheme(colon) : null;
        int start = hasScheme ? colon + 1 : 0;
        if (hasScheme && start == end) {
            throw new URISyntaxException(text, "Expected scheme-specific part", start);
        }
        if (hasScheme && !text.startsWith("/", start)) {
            part(start, end, ANY, "opaque part");
            authority = null;
            path = null;
            query = null;
        } else {
            int queryStart = find("?", start, end);
            int pathStart = text.startsWith("//", start) ? find("/", start + 2, queryStart) : start;
            if (pathStart == start + 2 && pathStart == text.length()) {
                throw new URISyntaxException(text, "Expected authority", pathStart);
            }
            authority = pathStart > start + 2 ? part(start + 2, pathStart, AUTHORITY, "authority") : null;
            path = part(pathStart, queryStart, PATH, "path");
            query = queryStart < end ? part(queryStart + 1, end, ANY, "query") : null;
        }
        specific = text.substring(start, end);
        fragment = end < text.length() ? part(end + 1, text.length(), ANY, "fragment") : null;
    }

    public URI(String scheme, String specific, String fragment) throws URISyntaxException {
        this(join(scheme, null, quote(specific, ANY, true), null, quote(fragment, ANY, true)));
    }

    public URI(String scheme, String host, String path, String fragment) throws URISyntaxException {
        this(scheme, null, host, -1, path, null, fragment);
    }

    public URI(String scheme, String user, String host, int port, String path, String query, String fragment)
            throws URISyntaxException {
        this(scheme,
                host == null ? null
                             : (user == null ? "" : quote(user, USER, true) + "@")
                                + (host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host)
                                + (port == -1 ? "" : ":" + port),
                path, query, fragment);
    }

    public URI(String scheme, String authority, String path, String query, String fragment) throws URISyntaxException {
        this(join(scheme, quote(authority, AUTHORITY, true), quote(path, PATH, false), quote(query, ANY, true),
                quote(fragment, ANY, true)));
        if (scheme != null && path != null && !path.isEmpty() && !path.startsWith("/")) {
            throw new URISyntaxException(text, "Relative path in absolute URI");
        }
    }

    public static URI create(String text) {
        try {
            return new URI(text);
        } catch (URISyntaxException failure) {
            throw new IllegalArgumentException(failure.getMessage(), failure);
        }
    }

    public String getScheme() {
        return scheme;
    }

    public boolean isAbsolute() {
        return scheme != null;
    }

    public boolean isOpaque() {
        return path == null;
    }

    public String getRawSchemeSpecificPart() {
        return specific;
    }

    public String getSchemeSpecificPart() {
        return decode(specific);
    }

    public String getRawAuthority() {
        return authority;
    }

    public String getAuthority() {
        return decode(authority);
    }

    public String getRawUserInfo() {
        return serverPart(1);
    }

    public String getUserInfo() {
        return decode(getRawUserInfo());
    }

    public String getHost() {
        return serverPart(2);
    }

    public int getPort() {
        String port = serverPart(3);
        return port == null || port.isEmpty() ? -1 : Integer.parseInt(port);
    }

    public String getRawPath() {
        return path;
    }

    public String getPath() {
        return decode(path);
    }

    public String getRawQuery() {
        return query;
    }

    public String getQuery() {
        return decode(query);
    }

    public String getRawFragment() {
        return fragment;
    }

    public String getFragment() {
        return decode(fragment);
    }

    public URI normalize() {
        return isOpaque() || normalized(path).equals(path)
                ? this
                : create(join(scheme, authority, normalized(path), query, fragment));
    }

    public URI resolve(String other) {
        return resolve(create(other));
    }

    public URI resolve(URI other) {
        if (other.isAbsolute() || isOpaque()) {
            return other;
        }
        if (other.specific.isEmpty() && other.fragment != null) {
            return create(join(scheme, authority, path, query, other.fragment));
        }
        if (other.authority != null) {
            return create(join(scheme, other.authority, other.path, other.query, other.fragment));
        }
        String folder = path.isEmpty() && authority != null && !other.path.isEmpty()
                ? "/"
                : path.substring(0, path.lastIndexOf('/') + 1);
        return create(join(scheme, authority, other.path.startsWith("/") ? other.path : normalized(folder + other.path),
                other.query, other.fragment));
    }

    public URI relativize(URI other) {
        if (isOpaque() || other.isOpaque() || !String.valueOf(scheme).equalsIgnoreCase(String.valueOf(other.scheme))
                || !Objects.equals(authority, other.authority)) {
            return other;
        }
        String base = normalized(path);
        String target = normalized(other.path);
        String folder = base.equals(target) || base.endsWith("/") ? base : base + "/";
        return target.startsWith(folder)
                ? create(join(null, null, target.substring(folder.length()), other.query, other.fragment))
                : other;
    }

    public String toASCIIString() {
        StringBuilder ascii = new StringBuilder();
        text.codePoints().forEach(c -> ascii.append(c < 0x80 ? Character.toString(c) : escape(c)));
        return ascii.toString();
    }

    @Override
    public String toString() {
        return text;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof URI uri && key().equals(uri.key());
    }

    @Override
    public int hashCode() {
        return key().hashCode();
    }

    @Override
    public int compareTo(URI other) {
        return key().compareTo(other.key());
    }

    /** The parts, without the differences of case that do not count. */
    private String key() {
        String host = getHost();
        String server = host == null
                ? authority
                : Objects.toString(getRawUserInfo(), "") + "@" + host.toLowerCase() + ":" + getPort();
        char[] key = join(
                scheme == null ? null : scheme.toLowerCase(), server, isOpaque() ? specific : path, query, fragment)
                             .toCharArray();
        for (int i = 1; i < key.length; i++) {
            if (key[i - 1] == '%' || i > 1 && key[i - 2] == '%') {
                key[i] = Character.toUpperCase(key[i]);
            }
        }
        return new String(key);
    }

    /** The user, host or port, if the authority names a server. */
    private String serverPart(int group) {
        if (authority == null) {
            return null;
        }
        Matcher parts = Pattern.compile("(?:([^@]*)@)?(\\[[0-9A-Fa-f:.]+\\]|[A-Za-z0-9][-A-Za-z0-9.]*)(?::(\\d{0,9}))?")
                                .matcher(authority);
        return parts.matches() ? parts.group(group) : null;
    }

    private int find(String stops, int from, int to) {
        int at = from;
        while (at < to && stops.indexOf(text.charAt(at)) < 0) {
            at++;
        }
        return at;
    }

    private String checkScheme(int end) throws URISyntaxException {
        if (end == 0) {
            throw new URISyntaxException(text, "Expected scheme name", 0);
        }
        for (int at = 0; at < end; at++) {
            char c = text.charAt(at);
            if (c >= 0x80 || !Character.isLetter(c) && (at == 0 || !Character.isDigit(c) && "+-.".indexOf(c) < 0)) {
                throw new URISyntaxException(text, "Illegal character in scheme name", at);
            }
        }
        return text.substring(0, end);
    }

    private String part(int from, int to, String allowed, String name) throws URISyntaxException {
        for (int at = from; at < to; at++) {
            char c = text.charAt(at);
            if (c == '%' && !isEscape(text, at)) {
                throw new URISyntaxException(text, "Malformed escape pair", at);
            }
            if (c != '%' && !isAllowed(c, allowed)) {
                throw new URISyntaxException(
                        text, "Illegal character in " + name, name.equals("authority") ? from : at);
            }
        }
        return text.substring(from, to);
    }

    private static boolean isAllowed(int c, String allowed) {
        return c < 0x80 ? Character.isLetterOrDigit(c) || allowed.indexOf(c) >= 0
                        : c > 0xa0 && !Character.isWhitespace(c);
    }

    private static boolean isEscape(String text, int at) {
        return text.charAt(at) == '%' && at + 2 < text.length() && HexFormat.isHexDigit(text.charAt(at + 1))
                && HexFormat.isHexDigit(text.charAt(at + 2));
    }

    private static String escape(int c) {
        return HexFormat.of().withPrefix("%").withUpperCase().formatHex(Character.toString(c).getBytes());
    }

    private static String quote(String text, String allowed, boolean keepsEscapes) {
        if (text == null) {
            return null;
        }
        StringBuilder quoted = new StringBuilder();
        for (int at = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            quoted.append(isAllowed(c, allowed) || keepsEscapes && isEscape(text, at) ? String.valueOf(c) : escape(c));
        }
        return quoted.toString();
    }

    private static String decode(String text) {
        return text == null ? null : URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8);
    }

    private static String join(String scheme, String authority, String path, String query, String fragment) {
        return (scheme == null ? "" : scheme + ":") + (authority == null ? "" : "//" + authority)
                + (path == null ? "" : path) + (query == null ? "" : "?" + query)
                + (fragment == null ? "" : "#" + fragment);
    }

    private static String normalized(String path) {
        String root = path.startsWith("/") ? "/" : "";
        String names = PathText.normalize(path.substring(root.length()).replaceAll("^/+", ""));
        String last = PathText.name(path);
        boolean isFolder = last.isEmpty() || last.equals(".") || last.equals("..") && !names.endsWith("..");
        return root + names + (isFolder && !names.isEmpty() ? "/" : "");
    }
}
