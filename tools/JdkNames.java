import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.*;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the library's assembly text, and prints the JDK's classes and modules, and the members that the library lacks. */
public final class JdkNames {
    /** The library's members by class: a field's name, or a method's name and parameter types. */
    private static final Map<String, Set<String>> LIBRARY = new TreeMap<>();

    public static void main(String[] arguments) throws Exception {
        readLibrary();
        Map<String, Set<String>> packages = new TreeMap<>();
        Map<String, Set<String>> lacking = new TreeMap<>();
        for (Class<?> type : publicClasses()) {
            String name = type.getCanonicalName().substring(type.getPackageName().length() + 1);
            packages.computeIfAbsent(type.getPackageName(), key -> new TreeSet<>()).add(name);
            if (LIBRARY.containsKey(type.getName())) {
                lacking.put(type.getName(), lackingMembers(type));
            }
        }
        lacking.values().removeIf(Set::isEmpty);
        packages.forEach((name, classes) -> System.out.println(name + ": " + String.join(" ", classes)));
        lacking.forEach((name, members) -> System.out.println(name + "= " + String.join(" ", members)));
        for (String module : standardModules()) {
            System.out.println(module + "/ " + String.join(" ", importedPackages(module)));
        }
    }

    private static List<String> standardModules() {
        Stream<String> names = ModuleFinder.ofSystem().findAll().stream().map(module -> module.descriptor().name());
        return names.filter(name -> name.startsWith("java.")).sorted().toList();
    }

    /** What {@code import module} imports. */
    private static Set<String> importedPackages(String name) {
        ModuleDescriptor module = ModuleFinder.ofSystem().find(name).orElseThrow().descriptor();
        Set<String> packages = new TreeSet<>();
        module.exports().stream().filter(export -> !export.isQualified()).forEach(export -> packages.add(export.source()));
        for (ModuleDescriptor.Requires required : module.requires()) {
            if (required.modifiers().contains(ModuleDescriptor.Requires.Modifier.TRANSITIVE)) {
                packages.addAll(importedPackages(required.name()));
            }
        }
        return packages;
    }

    private static void readLibrary() {
        LibraryListing.read().forEach((name, members) -> {
            Stream<String> shortened = members.stream().map(member -> member.replaceAll("(?<=[(,])java\\.lang\\.(?=[A-Z])", ""));
            LIBRARY.put(name, shortened.collect(Collectors.toSet()));
        });
    }

    private static List<Class<?>> publicClasses() throws Exception {
        List<Class<?>> classes = new ArrayList<>();
        try (Stream<Path> files = Files.walk(FileSystems.getFileSystem(URI.create("jrt:/")).getPath("/modules"))) {
            for (Path file : files.filter(path -> path.toString().matches("/modules/[^/]+/javax?/.*\\.class")).toList()) {
                String name = file.subpath(2, file.getNameCount()).toString().replace(".class", "").replace('/', '.');
                Class<?> type = Class.forName(name, false, ClassLoader.getSystemClassLoader());
                if (isPublic(type) && type.getModule().isExported(type.getPackageName())) {
                    classes.add(type);
                }
            }
        }
        return classes;
    }

    private static boolean isPublic(Class<?> type) {
        return type == null || Modifier.isPublic(type.getModifiers()) && isPublic(type.getEnclosingClass());
    }

    /** A method is {@code name(types)} where the library has other overloads, and otherwise {@code name(}. */
    private static Set<String> lackingMembers(Class<?> type) {
        Set<String> present = new HashSet<>(LIBRARY.get(type.getName()));
        supertypes(type).flatMap(above -> LIBRARY.getOrDefault(above.getName(), Set.of()).stream())
                .filter(member -> !member.startsWith("<init>"))
                .forEach(present::add);
        Set<String> lacking = new TreeSet<>();
        Stream<Member[]> members = Stream.of(type.getFields(), type.getMethods(), type.getDeclaredMethods(),
                type.getDeclaredConstructors());
        for (Member member : members.flatMap(Arrays::stream).toList()) {
            boolean isOwn = member.getDeclaringClass() == type || !LIBRARY.containsKey(member.getDeclaringClass().getName());
            if (!isOwn || member.isSynthetic() || (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) == 0) {
                continue;
            }
            String name = member instanceof Constructor ? "<init>" : member.getName();
            String full = member instanceof Field ? name : name + "(" + parameters((Executable) member) + ")";
            if (!present.contains(full)) {
                boolean isOverload = present.stream().anyMatch(other -> other.startsWith(name + "("));
                lacking.add(member instanceof Field || isOverload ? full : name + "(");
            }
        }
        return lacking;
    }

    private static String parameters(Executable method) {
        return Arrays.stream(method.getParameterTypes())
                .map(type -> type.getTypeName().replaceFirst("^java\\.lang\\.(?=[A-Z])", ""))
                .collect(Collectors.joining(","));
    }

    private static Stream<Class<?>> supertypes(Class<?> type) {
        Stream<Class<?>> direct = Stream.concat(Stream.ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()));
        return direct.flatMap(above -> Stream.concat(Stream.of(above), supertypes(above)));
    }
}
