import java.lang.reflect.Modifier;
import java.net.URI;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.*;
import java.util.stream.Stream;

/** Prints the name, flags and public supertypes of each class in the JDK's API, without its graphics and sound. */
public final class JdkOutlines {
    /** Public, final, interface, abstract, annotation and enum. */
    private static final int KEPT_FLAGS = 0x6611;

    public static void main(String[] arguments) throws Exception {
        Set<String> lines = new TreeSet<>();
        Path modules = FileSystems.getFileSystem(URI.create("jrt:/")).getPath("/modules");
        try (Stream<Path> files = Files.walk(modules)) {
            for (Path file : files.filter(JdkOutlines::isWanted).toList()) {
                String name = file.subpath(2, file.getNameCount()).toString().replace(".class", "").replace('/', '.');
                Class<?> type = Class.forName(name, false, ClassLoader.getSystemClassLoader());
                if (isApi(type) && type != Object.class) {
                    lines.add(outline(type));
                }
            }
        }
        lines.forEach(System.out::println);
    }

    private static boolean isWanted(Path file) {
        String path = file.toString();
        return path.matches("/modules/(java\\.[^/]+|jdk\\.unsupported)/.+/.*\\.class")
                && (!path.startsWith("/modules/java.desktop/") || path.contains("/java/beans/"));
    }

    private static boolean isApi(Class<?> type) {
        boolean isVisible = (type.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0;
        return isVisible && type.getModule().isExported(type.getPackageName());
    }

    private static String outline(Class<?> type) {
        Set<String> interfaces = new TreeSet<>();
        addInterfaces(type, interfaces);
        Class<?> superclass = type.isInterface() ? Object.class : type.getSuperclass();
        while (!isApi(superclass)) {
            addInterfaces(superclass, interfaces);
            superclass = superclass.getSuperclass();
        }
        String flags = Integer.toHexString(type.getModifiers() & KEPT_FLAGS);
        return String.join(" ", type.getName(), flags, superclass.getName(), String.join(" ", interfaces)).strip();
    }

    private static void addInterfaces(Class<?> type, Set<String> names) {
        for (Class<?> above : type.getInterfaces()) {
            if (isApi(above)) {
                names.add(above.getName());
            } else {
                addInterfaces(above, names);
            }
        }
    }
}
