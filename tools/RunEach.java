import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.io.Writer;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.tools.*;

/** {@code RunEach FOLDER} compiles and runs each NAME.java there in this JVM, and compares with NAME.out. */
public final class RunEach {
    /** javac is broken for a program if it crashes, or writes a class that the JVM refuses. */
    private enum Verdict { SAME, DIFFERENT, REJECTED_BY_JAVAC, JAVAC_IS_BROKEN }

    private static final JavaCompiler JAVAC = ToolProvider.getSystemJavaCompiler();
    private static final StandardJavaFileManager FILES = JAVAC.getStandardFileManager(null, null, null);

    public static void main(String[] arguments) throws Exception {
        PrintStream console = System.out;
        Map<Verdict, Integer> counts = new EnumMap<>(Verdict.class);
        try (Stream<Path> files = Files.list(Path.of(arguments[0]))) {
            for (Path source : files.filter(file -> file.toString().endsWith(".java")).sorted().toList()) {
                Verdict verdict = check(source);
                counts.merge(verdict, 1, Integer::sum);
                if (verdict != Verdict.SAME) {
                    console.println(source.getFileName() + ": " + verdict);
                }
            }
        }
        console.println(counts);
        counts.remove(Verdict.JAVAC_IS_BROKEN);
        System.exit(counts.size() == 1 && counts.containsKey(Verdict.SAME) ? 0 : 1);
    }

    private static Verdict check(Path source) throws Exception {
        Path folder = source.getParent();
        String name = source.getFileName().toString().replace(".java", "");
        DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
        List<String> options = List.of("-nowarn", "-proc:none", "-d", folder.toString());
        if (!JAVAC.getTask(Writer.nullWriter(), FILES, found, options, null, FILES.getJavaFileObjects(source)).call()) {
            var errors = found.getDiagnostics().stream().filter(each -> each.getKind() == Diagnostic.Kind.ERROR).toList();
            errors.forEach(System.err::println);
            return errors.isEmpty() ? Verdict.JAVAC_IS_BROKEN : Verdict.REJECTED_BY_JAVAC;
        }
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        System.setOut(new PrintStream(output, true));
        try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
            Method main = loader.loadClass(name).getMethod("main", String[].class);
            main.setAccessible(true);
            main.invoke(null, (Object) new String[0]);
        } catch (ReflectiveOperationException | VerifyError failure) {
            boolean isRefused = failure instanceof VerifyError || failure.getCause() instanceof VerifyError;
            return isRefused ? Verdict.JAVAC_IS_BROKEN : Verdict.DIFFERENT;
        }
        return output.toString().equals(Files.readString(folder.resolve(name + ".out"))) ? Verdict.SAME : Verdict.DIFFERENT;
    }
}
