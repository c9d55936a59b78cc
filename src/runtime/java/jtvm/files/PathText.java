package jtvm.files;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;

/** Work on the text of a path, which never looks at a file. Paths are as on Linux, whatever the host. */
public final class PathText {
    private PathText() {}

    /** Without doubled separators, or one at the end. */
    public static String tidy(String path) {
        String tidy = path;
        while (tidy.contains("//")) {
            tidy = tidy.replace("//", "/");
        }
        return tidy.length() > 1 && tidy.endsWith("/") ? tidy.substring(0, tidy.length() - 1) : tidy;
    }

    public static String name(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    /** Null if there is none. */
    public static String parent(String path) {
        int slash = path.lastIndexOf('/');
        return slash < 0 || path.length() == 1 ? null : path.substring(0, Math.max(slash, 1));
    }

    public static String resolve(String base, String other) {
        if (other.startsWith("/") || base.isEmpty()) {
            return other;
        }
        return other.isEmpty() ? base : base.equals("/") ? base + other : base + "/" + other;
    }

    public static List<String> names(String path) {
        List<String> names = new ArrayList<>();
        for (int start = 0; start < path.length();) {
            int end = (path + "/").indexOf('/', start);
            if (end > start) {
                names.add(path.substring(start, end));
            }
            start = end + 1;
        }
        return names;
    }

    /** Without {@code .}, and without {@code ..} but at the start of a relative path. */
    public static String normalize(String path) {
        boolean isAbsolute = path.startsWith("/");
        List<String> kept = new ArrayList<>();
        for (String name : names(path)) {
            boolean goesUp = name.equals("..");
            if (goesUp && !kept.isEmpty() && !kept.get(kept.size() - 1).equals("..")) {
                kept.remove(kept.size() - 1);
            } else if (!name.equals(".") && !(goesUp && isAbsolute)) {
                kept.add(name);
            }
        }
        return (isAbsolute ? "/" : "") + String.join("/", kept);
    }

    /** Whether the path is that folder's, or lies below it. */
    public static boolean isWithin(String path, String folder) {
        return path.equals(folder) || path.startsWith(folder.equals("/") ? folder : folder + "/");
    }

    public static URI toUri(String authority, String absolute, boolean isFolder) {
        try {
            return new URI(
                    "file", authority, isFolder && !absolute.endsWith("/") ? absolute + "/" : absolute, null, null);
        } catch (URISyntaxException impossible) {
            throw new AssertionError(impossible);
        }
    }

    public static String of(URI uri) {
        if (!uri.isAbsolute()) {
            throw new IllegalArgumentException("URI is not absolute");
        }
        if (uri.isOpaque()) {
            throw new IllegalArgumentException("URI is not hierarchical");
        }
        if (!uri.getScheme().equalsIgnoreCase("file")) {
            throw new IllegalArgumentException("URI scheme is not \"file\"");
        }
        if (uri.getRawAuthority() != null || uri.getRawQuery() != null || uri.getRawFragment() != null) {
            throw new IllegalArgumentException("URI has more than a path");
        }
        return uri.getPath();
    }
}
