import java.nio.file.Path;
import javax.tools.ToolProvider;

/** {@code CompileEach OUT FILE...} compiles each file on its own into OUT/0, OUT/1 and so on, in one JVM. */
public final class CompileEach {
    public static void main(String[] arguments) {
        int status = 0;
        for (int i = 1; i < arguments.length; i++) {
            String out = Path.of(arguments[0], Integer.toString(i - 1)).toString();
            String[] options = {"-encoding", "UTF-8", "-nowarn", "-proc:none", "-d", out, arguments[i]};
            status |= ToolProvider.getSystemJavaCompiler().run(null, null, null, options);
        }
        System.exit(status);
    }
}
