import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.*;

/** Checks the marks in a folder of snippets against javac; {@code tests/product/verdicts.rs} has the format. */
public final class CheckVerdicts {
    private static final String IMPORTS = "import java.io.*; import java.util.*; import java.util.concurrent.*; "
            + "import java.util.function.*; import java.util.stream.*;";

    public static void main(String[] arguments) throws Exception {
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        JavaFileManager files = javac.getStandardFileManager(null, null, null);
        List<String> options = List.of("-proc:none", "-d", arguments[1]);
        int passed = 0;
        int failed = 0;
        try (Stream<Path> folder = Files.list(Path.of(arguments[0]))) {
            for (Path file : folder.sorted().toList()) {
                for (String snippet : Files.readString(file).substring(4).split("(?m)^=== ")) {
                    DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
                    javac.getTask(null, files, found, options, null, List.of(source(snippet))).call();
                    var error = found.getDiagnostics().stream().filter(d -> d.getKind() == Diagnostic.Kind.ERROR).findFirst();
                    List<String> lines = snippet.lines().toList();
                    long marked = lines.stream().takeWhile(line -> !line.endsWith("// error")).count() + 1;
                    if (error.map(Diagnostic::getLineNumber).orElse(lines.size() + 1L) == marked) {
                        passed++;
                    } else {
                        failed++;
                        System.out.println(file + ": " + lines.get(0) + ": " + error.map(Object::toString).orElse("javac accepts it"));
                    }
                }
            }
        }
        System.out.println(passed + " passed, " + failed + " failed");
        System.exit(failed == 0 && passed > 0 ? 0 : 1);
    }

    private static JavaFileObject source(String snippet) {
        return new SimpleJavaFileObject(URI.create("string:///A.java"), JavaFileObject.Kind.SOURCE) {
            @Override
            public CharSequence getCharContent(boolean ignoreEncodingErrors) {
                return IMPORTS + snippet.substring(snippet.indexOf('\n'));
            }
        };
    }
}
