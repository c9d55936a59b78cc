package java.lang;

import java.io.InputStream;
import java.io.PrintStream;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import jtvm.files.Mounts;
import jtvm.io.StandardInput;
import jtvm.io.StandardOutput;
import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Rules;

/** The standard streams, the clock and the end of the process. */
@Rules(calls = @Calls(to = {"nanoTime", "currentTimeMillis", "identityHashCode", "lineSeparator", "exit", "arraycopy"}))
public final class System {
    public static final InputStream in = new StandardInput();
    public static final PrintStream out = new PrintStream(new StandardOutput(Vm.OUT));
    public static final PrintStream err = new PrintStream(new StandardOutput(Vm.ERR));

    private System() {}

    public static void setIn(InputStream stream) {
        assumeUnread();
        Vm.replaceInput(stream);
    }

    public static void setOut(PrintStream stream) {
        assumeUnread();
        Vm.replaceOutput(stream);
    }

    public static void setErr(PrintStream stream) {
        assumeUnread();
        Vm.replaceErrors(stream);
    }

    /** The fields are final, so a search never stops a thread just before it reads one. */
    private static void assumeUnread() {
        if (Vm.liveThreads().length > 1) {
            Vm.assume("no thread reads System.in, out or err while another replaces it");
        }
    }

    public static long currentTimeMillis() {
        return Vm.currentTimeMillis();
    }

    public static long nanoTime() {
        return Vm.nanoTime();
    }

    public static void arraycopy(
            Object source, int sourceOffset, Object target, int targetOffset, int length) {
        Vm.copy(source, sourceOffset, target, targetOffset, length);
    }

    public static int identityHashCode(Object value) {
        return value == null ? 0 : Vm.identityHash(value);
    }

    public static void exit(int status) {
        Runtime.getRuntime().exit(status);
    }

    public static void gc() {
        Runtime.getRuntime().gc();
    }

    public static SecurityManager getSecurityManager() {
        return null;
    }

    public static String lineSeparator() {
        return "\n";
    }

    public static Properties getProperties() {
        Vm.assume("there are no system properties but those that the program sets, and a few of jtvm's");
        return Settings.PROPERTIES;
    }

    public static String getProperty(String key) {
        return getProperties().getProperty(key);
    }

    public static String getProperty(String key, String fallback) {
        String value = getProperty(key);
        return value != null ? value : fallback;
    }

    public static String setProperty(String key, String value) {
        return (String) Settings.PROPERTIES.setProperty(key, value);
    }

    public static String clearProperty(String key) {
        return (String) Settings.PROPERTIES.remove(key);
    }

    /** The environment is empty, so that a run does not depend on the host. */
    public static Map<String, String> getenv() {
        Vm.assume("the environment is empty");
        return Collections.emptyMap();
    }

    public static String getenv(String name) {
        return getenv().get(Objects.requireNonNull(name));
    }

    private static final class Settings {
        static final Properties PROPERTIES = new Properties();

        static {
            PROPERTIES.put("line.separator", "\n");
            PROPERTIES.put("file.separator", "/");
            PROPERTIES.put("path.separator", ":");
            PROPERTIES.put("file.encoding", "UTF-8");
            PROPERTIES.put("java.version", "17");
            PROPERTIES.put("java.specification.version", "17");
            PROPERTIES.put("java.vm.name", "jtvm");
            PROPERTIES.put("user.dir", Mounts.WORKING);
            PROPERTIES.put("user.home", Mounts.HOME);
            PROPERTIES.put("java.io.tmpdir", Mounts.TEMPORARY);
        }
    }
}
