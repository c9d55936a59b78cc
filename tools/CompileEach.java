import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.tools.ToolProvider;

/**
 * {@code CompileEach OUT FILE...} compiles each file on its own into OUT/0, OUT/1 and so on, in one JVM. The property
 * {@code preview} enables preview features.
 */
public final class CompileEach {
    public static void main(String[] arguments) {
        int status = 0;
        for (int i = 1; i < arguments.length; i++) {
            String out = Path.of(arguments[0], Integer.toString(i - 1)).toString();
            List<String> options = new ArrayList<>(List.of("-encoding", "UTF-8", "-nowarn", "-proc:none", "-d", out));
            if (Boolean.getBoolean("preview")) {
                options.addAll(List.of("--enable-preview", "--release", Integer.toString(Runtime.version().feature())));
            }
            options.add(arguments[i]);
            status |= ToolProvider.getSystemJavaCompiler().run(null, null, null, options.toArray(String[]::new));
        }
        System.exit(status);
    }
}
