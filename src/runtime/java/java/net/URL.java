package java.net;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;

/** A URL's parts. Only one of a resource can be opened. */
public final class URL implements Serializable {
    private static final int NO_PORT = -1;

    private final String protocol;
    /** Null if there are no two slashes. */
    private final String authority;
    /** The path, and the query. */
    private final String file;

    private final String fragment;

    public URL(String text) throws MalformedURLException {
        int colon = text == null ? -1 : text.indexOf(':');
        if (colon <= 0 || text.lastIndexOf('/', colon) >= 0) {
            throw new MalformedURLException("no protocol: " + text);
        }
        protocol = text.substring(0, colon).trim().toLowerCase(Locale.ROOT);
        if (!List.of("file", "jar", "jrt", "http", "https", "ftp", "mailto").contains(protocol)) {
            throw new MalformedURLException("unknown protocol: " + protocol);
        }
        int hash = text.indexOf('#');
        fragment = hash < 0 ? null : text.substring(hash + 1);
        String rest = text.substring(colon + 1, hash < 0 ? text.length() : hash);
        int pathStart = 0;
        if (rest.startsWith("//")) {
            pathStart = 2;
            while (pathStart < rest.length() && "/?".indexOf(rest.charAt(pathStart)) < 0) {
                pathStart++;
            }
        }
        authority = pathStart > 2 ? rest.substring(2, pathStart) : null;
        file = rest.substring(pathStart);
    }

    public URL(String protocol, String host, int port, String file) throws MalformedURLException {
        this(protocol + "://" + host + (port == NO_PORT ? "" : ":" + port) + file);
    }

    public URL(String protocol, String host, String file) throws MalformedURLException {
        this(protocol, host, NO_PORT, file);
    }

    public String getProtocol() {
        return protocol;
    }

    public String getAuthority() {
        return authority;
    }

    public String getHost() {
        String hostAndPort = hostAndPort();
        return getPort() == NO_PORT ? hostAndPort : hostAndPort.substring(0, hostAndPort.lastIndexOf(':'));
    }

    public int getPort() {
        String hostAndPort = hostAndPort();
        int colon = hostAndPort.lastIndexOf(':');
        boolean hasPort = colon > hostAndPort.lastIndexOf(']') && colon + 1 < hostAndPort.length();
        return hasPort ? Integer.parseInt(hostAndPort.substring(colon + 1)) : NO_PORT;
    }

    private String hostAndPort() {
        return authority == null ? "" : authority.substring(authority.indexOf('@') + 1);
    }

    public String getFile() {
        return file;
    }

    public String getPath() {
        return file.contains("?") ? file.substring(0, file.indexOf('?')) : file;
    }

    public String getQuery() {
        return file.contains("?") ? file.substring(file.indexOf('?') + 1) : null;
    }

    public String getRef() {
        return fragment;
    }

    public URLConnection openConnection() throws IOException {
        return new ResourceConnection(this);
    }

    public final InputStream openStream() throws IOException {
        return openConnection().getInputStream();
    }

    public String toExternalForm() {
        return protocol + ":" + (authority == null ? "" : "//" + authority) + file + (fragment == null ? "" : "#" + fragment);
    }

    @Override
    public String toString() {
        return toExternalForm();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof URL url && toExternalForm().equals(url.toExternalForm());
    }

    @Override
    public int hashCode() {
        return toExternalForm().hashCode();
    }
}
