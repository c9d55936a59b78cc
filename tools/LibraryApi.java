import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.*;
import javax.lang.model.type.*;
import javax.lang.model.util.*;
import javax.tools.*;

/**
 * Checks the runtime library against the installed JDK, and keeps the list of its members current.
 *
 * <p>From the project's root: {@code tools/check-library-api [--write | --missing]}. {@code --write} rewrites the
 * list instead of checking it, and {@code --missing} prints the JDK's members that the library's classes lack.
 */
public final class LibraryApi {
    private static final Path SOURCES = Path.of("src/runtime/java");
    private static final Path LIST = Path.of("docs/library-members.md");

    /** The classes of java.util.concurrent that may lack members: for security managers, scheduling, or inherited. */
    private static final List<String> INCOMPLETE =
            Stream.of("Executors", "ForkJoinPool", "ForkJoinWorkerThread", "ThreadLocalRandom")
                    .map(name -> "java.util.concurrent." + name)
                    .toList();

    /** The library's pool does not schedule. */
    private static final String UNSCHEDULED_POOL =
            "java.util.concurrent.ForkJoinPool must be a subtype of java.util.concurrent.ScheduledExecutorService";

    /** The collections framework, of which the library must have every public and protected member. */
    private static final List<String> COLLECTIONS = Stream.of("""
            AbstractCollection AbstractList AbstractMap AbstractQueue AbstractSequentialList AbstractSet ArrayDeque
            ArrayList Arrays BitSet Collection Collections Comparator Deque Dictionary EnumMap EnumSet Enumeration
            HashMap HashSet Hashtable IdentityHashMap Iterator LinkedHashMap LinkedHashSet LinkedList List
            ListIterator Map NavigableMap NavigableSet Objects PrimitiveIterator PriorityQueue Queue RandomAccess Set
            SortedMap SortedSet Spliterator Spliterators Stack TreeMap TreeSet Vector
            """.split("\\s+")).map(name -> "java.util." + name).toList();

    /** The classes that one run of javac sees. */
    private record World(Elements elements, Types types) {
        World(JavacTask task) {
            this(task.getElements(), task.getTypes());
        }

        /** The visible members, inherited ones too, by name and erased parameter types. */
        Map<String, Element> members(TypeElement type) {
            Map<String, Element> members = new TreeMap<>();
            for (Element member : elements.getAllMembers(type)) {
                if (isVisible(member) && !(member instanceof TypeElement)) {
                    members.merge(signature(member), member, this::moreSpecific);
                }
            }
            return members;
        }

        private Element moreSpecific(Element a, Element b) {
            Element ownerOfA = a.getEnclosingElement();
            Element ownerOfB = b.getEnclosingElement();
            if (ownerOfA.getKind().isClass() != ownerOfB.getKind().isClass()) {
                return ownerOfA.getKind().isClass() ? a : b;
            }
            return types.isSubtype(types.erasure(ownerOfA.asType()), types.erasure(ownerOfB.asType())) ? a : b;
        }

        String signature(Element member) {
            return member instanceof ExecutableElement method
                    ? member.getSimpleName() + "(" + erased(method.getParameters().stream().map(Element::asType)) + ")"
                    : member.getSimpleName().toString();
        }

        /** What else a caller or an overrider depends on. */
        String traits(Element member) {
            String scope = member.getModifiers().contains(Modifier.STATIC) ? "static " : "";
            if (member instanceof ExecutableElement method) {
                Stream<? extends TypeMirror> checked = method.getThrownTypes().stream().filter(this::isChecked);
                return scope + erased(Stream.of(method.getReturnType())) + (method.isVarArgs() ? " varargs" : "")
                        + " throws [" + erased(checked.sorted(Comparator.comparing(Object::toString))) + "]";
            }
            return scope + erased(Stream.of(member.asType())) + " = " + ((VariableElement) member).getConstantValue();
        }

        Set<String> supertypes(TypeMirror type) {
            Set<String> names = new TreeSet<>();
            for (TypeMirror parent : types.directSupertypes(type)) {
                if (isJdkApi(types.asElement(parent))) {
                    names.add(types.erasure(parent).toString());
                }
                names.addAll(supertypes(parent));
            }
            return names;
        }

        private boolean isChecked(TypeMirror thrown) {
            return Stream.of("java.lang.RuntimeException", "java.lang.Error")
                    .noneMatch(name -> types.isSubtype(thrown, elements.getTypeElement(name).asType()));
        }

        private String erased(Stream<? extends TypeMirror> list) {
            return list.map(type -> types.erasure(type).toString().replace("...", "[]"))
                    .collect(Collectors.joining(", "));
        }
    }

    private final List<TypeElement> classes = new ArrayList<>();
    private final List<String> faults = new ArrayList<>();
    private final World library;
    private final World jdk;
    private int signatures;

    /** Compiles the library with no JDK in sight, which shows that it is self-contained. */
    private LibraryApi() throws IOException {
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        StandardJavaFileManager files = javac.getStandardFileManager(null, null, null);
        Path scratch = Files.createTempDirectory("library-api");
        Path module = Files.writeString(scratch.resolve("module-info.java"), "module java.base {}");
        try (Stream<Path> tree = Files.walk(SOURCES)) {
            List<Path> sources = Stream.concat(tree.filter(Files::isRegularFile), Stream.of(module)).toList();
            String patch = "java.base=" + SOURCES + java.io.File.pathSeparator + scratch;
            List<String> options = List.of("--system", "none", "--patch-module", patch, "-proc:none");
            DiagnosticListener<JavaFileObject> errors = diagnostic -> {
                if (diagnostic.getKind() == Diagnostic.Kind.ERROR) {
                    faults.add(diagnostic.toString());
                }
            };
            JavacTask task = (JavacTask)
                    javac.getTask(null, files, errors, options, null, files.getJavaFileObjectsFromPaths(sources));
            library = new World(task);
            ElementFilter.typesIn(task.analyze()).forEach(this::collect);
        } finally {
            Files.delete(module);
            Files.delete(scratch);
        }
        classes.sort(Comparator.comparing(TypeElement::toString));
        jdk = new World((JavacTask) javac.getTask(null, null, null, List.of("-proc:none"), null, null));
    }

    public static void main(String[] arguments) throws IOException {
        String mode = String.join(" ", arguments);
        if (!Set.of("", "--write", "--missing").contains(mode)) {
            System.err.println("usage: tools/check-library-api [--write | --missing]");
            System.exit(2);
        }
        LibraryApi api = new LibraryApi();
        for (TypeElement type : api.classes) {
            if (isJdkApi(type)) {
                api.compare(type, mode.equals("--missing"));
            }
        }
        COLLECTIONS.forEach(name -> api.requireClass(api.jdk.elements.getTypeElement(name)));
        if (mode.equals("--write")) {
            Files.writeString(LIST, api.list());
        } else if (!Files.exists(LIST) || !Files.readString(LIST).equals(api.list())) {
            api.faults.add(LIST + " is stale: run tools/check-library-api --write");
        }
        api.faults.forEach(System.err::println);
        System.out.printf(
                "%d classes, %d signatures, %d faults%n", api.classes.size(), api.signatures, api.faults.size());
        System.exit(api.faults.isEmpty() ? 0 : 1);
    }

    private void collect(TypeElement type) {
        if (isVisible(type) && !type.toString().startsWith("jtvm.") && !classes.contains(type)) {
            classes.add(type);
            ElementFilter.typesIn(type.getEnclosedElements()).forEach(this::collect);
        }
    }

    private void compare(TypeElement ours, boolean printMissing) {
        TypeElement theirs = jdk.elements.getTypeElement(ours.toString());
        if (theirs == null || !isVisible(theirs) || theirs.getKind() != ours.getKind()) {
            faults.add("the JDK has no such public type: " + ours);
            return;
        }
        compareModifiers(ours.toString(), ours, theirs);
        Set<String> parents = library.supertypes(ours.asType());
        for (String parent : jdk.supertypes(theirs.asType())) {
            String relation = ours + " must be a subtype of " + parent;
            boolean isPresent = library.elements.getTypeElement(parent) != null;
            if (isPresent && !parents.contains(parent) && !relation.equals(UNSCHEDULED_POOL)) {
                faults.add(relation);
            }
        }
        Map<String, Element> unmatched = jdk.members(theirs);
        library.members(ours).forEach((signature, member) -> {
            signatures++;
            compareMembers(ours + "." + signature, member, unmatched.remove(signature));
        });
        String lacks = ours + " lacks " + String.join("; ", unmatched.keySet());
        if (!unmatched.isEmpty() && mustBeComplete(ours)) {
            faults.add(lacks);
        } else if (!unmatched.isEmpty() && printMissing) {
            System.out.println(lacks);
        }
    }

    private static boolean mustBeComplete(TypeElement type) {
        // Every enum lacks describeConstable.
        if (type.getKind() == ElementKind.ENUM) {
            return false;
        }
        return type.getEnclosingElement() instanceof TypeElement outer
                ? mustBeComplete(outer)
                : COLLECTIONS.contains(type.toString()) || isConcurrent(type.toString());
    }

    private static boolean isConcurrent(String name) {
        return name.startsWith("java.util.concurrent.") && !INCOMPLETE.contains(name);
    }

    /** Demands a class of the JDK, and the visible ones inside it. */
    private void requireClass(TypeElement theirs) {
        if (library.elements.getTypeElement(theirs.toString()) == null) {
            faults.add("the library lacks " + theirs);
        }
        ElementFilter.typesIn(theirs.getEnclosedElements()).stream()
                .filter(LibraryApi::isVisible)
                .forEach(this::requireClass);
    }

    private void compareMembers(String name, Element ours, Element theirs) {
        if (theirs == null) {
            faults.add("the JDK has no " + name);
        } else if (!Objects.equals(library.traits(ours), jdk.traits(theirs))) {
            faults.add(name + " is " + library.traits(ours) + ", but the JDK's is " + jdk.traits(theirs));
        } else {
            compareModifiers(name, ours, theirs);
        }
    }

    /** What the JDK lets a program call, extend or leave unimplemented, the library must too. */
    private void compareModifiers(String name, Element ours, Element theirs) {
        for (Modifier restriction : List.of(Modifier.FINAL, Modifier.ABSTRACT, Modifier.PROTECTED)) {
            if (ours.getModifiers().contains(restriction) && !theirs.getModifiers().contains(restriction)) {
                faults.add(name + " is " + restriction + ", but the JDK's is not");
            }
        }
    }

    private String list() {
        StringBuilder page = new StringBuilder("""
                # Library members

                The classes of the [runtime library](library.md), each with its visible members other than those that it
                inherits from a listed class. `tools/check-library-api --write` generates this page.
                """);
        Map<String, List<TypeElement>> packages = classes.stream().collect(Collectors.groupingBy(
                type -> library.elements.getPackageOf(type).toString(), TreeMap::new, Collectors.toList()));
        packages.forEach((name, types) -> {
            page.append("\n## ").append(name).append("\n\n| class | members |\n| --- | --- |\n");
            for (TypeElement type : types) {
                page.append("| `" + type.toString().substring(name.length() + 1) + "` | " + ownMembers(type) + " |\n");
            }
        });
        return page.toString();
    }

    private String ownMembers(TypeElement type) {
        List<String> shown = new ArrayList<>();
        library.members(type).forEach((signature, member) -> {
            if (member.getEnclosingElement() == type || !classes.contains(member.getEnclosingElement())) {
                shown.add("`" + signature.replaceAll("\\b[a-z]+\\.", "").replace("<init>", "new") + "`");
            }
        });
        return String.join(", ", shown);
    }

    private static boolean isVisible(Element element) {
        return element.getModifiers().contains(Modifier.PUBLIC) || element.getModifiers().contains(Modifier.PROTECTED);
    }

    private static boolean isJdkApi(Element type) {
        return isVisible(type) && type.toString().startsWith("java.");
    }
}
