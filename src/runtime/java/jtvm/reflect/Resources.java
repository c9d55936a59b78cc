package jtvm.reflect;

import java.net.MalformedURLException;
import java.net.URL;
import java.util.ArrayList;
import java.util.List;
import jtvm.vm.Concurrent;

/** The files of the class path. A URL names its root without folders, and by its number where two have one name. */
@Concurrent
public final class Resources {
    private Resources() {}

    public static List<URL> find(String name, int atMost) {
        List<URL> found = new ArrayList<>();
        for (int root = 0; root < Natives.resourceRoots() && found.size() < atMost; root++) {
            if (Natives.resource(root, name) != null) {
                try {
                    found.add(new URL(prefix(root) + name));
                } catch (MalformedURLException impossible) {
                    throw new InternalError(impossible);
                }
            }
        }
        return found;
    }

    /** Null if the URL names no resource. */
    public static byte[] read(String url) {
        for (int root = 0; root < Natives.resourceRoots(); root++) {
            String prefix = prefix(root);
            byte[] bytes = prefix != null && url.startsWith(prefix) ? Natives.resource(root, url.substring(prefix.length())) : null;
            if (bytes != null) {
                return bytes;
            }
        }
        return null;
    }

    private static String prefix(int root) {
        String prefix = Natives.resourceRoot(root);
        for (int earlier = 0; prefix != null && earlier < root; earlier++) {
            if (prefix.equals(Natives.resourceRoot(earlier))) {
                return prefix.replace("file:/", "file:/" + root + "/");
            }
        }
        return prefix;
    }
}
