package jtvm.files;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import jtvm.lang.Vm;

/** Where the working folder, the temporary one and the granted ones lie. */
public final class Mounts {
    public static final String HOME = "/home/user";
    public static final String TEMPORARY = "/tmp";

    private static final String[] HOST = Vm.hostFolders();

    /** With a grant it has the name of the host's, so that relative paths mean what they mean to the user. */
    public static final String WORKING = HOST.length == 0 ? HOME : HOST[0];

    private Mounts() {}

    /** Whether an absolute path without dots lies in a granted folder. */
    static boolean isGranted(String path) {
        for (int i = 1; i < HOST.length; i++) {
            if (PathText.isWithin(path, HOST[i])) {
                return true;
            }
        }
        return false;
    }

    /** Whether the path is a granted folder's, or that of a folder on the way to one. */
    static boolean leadsToGrant(String path) {
        for (int i = 1; i < HOST.length; i++) {
            if (PathText.isWithin(HOST[i], path)) {
                return true;
            }
        }
        return false;
    }

    /** The tree at the start of a run. */
    static Node root() {
        return folder("/");
    }

    private static Node folder(String path) {
        if (isGranted(path)) {
            HostNode granted = new HostNode(path, Node.FOLDER);
            return Vm.changesHost() ? granted : MemoryNode.copyOf(granted);
        }
        List<String> all = new ArrayList<>(Arrays.asList(HOST));
        all.add(HOME);
        all.add(TEMPORARY);
        Set<String> names = new HashSet<>();
        for (String inner : all) {
            if (!inner.equals(path) && PathText.isWithin(inner, path)) {
                names.add(PathText.names(inner.substring(path.length())).get(0));
            }
        }
        MemoryNode folder = new MemoryNode(true);
        for (String name : names) {
            folder.mount(name, folder(PathText.resolve(path, name)));
        }
        return folder;
    }
}
