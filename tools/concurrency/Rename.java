import java.net.URI;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;

/**
 * {@code Rename FOLDER CLASS...} copies classes of the running JDK's concurrent packages into the package {@code real},
 * where jtvm runs them as it would a jar's. What they use of the JDK's insides leads to {@code real.Insides}.
 */
public final class Rename extends Remapper {
    private static final String CONCURRENT = "java/util/concurrent/";
    private static final String INSIDES = "real/Insides";
    private static final Set<String> HIDDEN_METHODS =
            Set.of("helpAsyncBlocker", "advanceProbe", "getProbe", "localInit", "getThreadId", "newLength");

    private final List<String> chosen;

    private Rename(List<String> chosen) {
        this.chosen = chosen;
    }

    public static void main(String[] arguments) throws Exception {
        Rename rename = new Rename(List.of(arguments).subList(1, arguments.length));
        Path module = FileSystems.getFileSystem(URI.create("jrt:/")).getPath("/modules/java.base");
        Files.createDirectories(Path.of(arguments[0], "real"));
        try (Stream<Path> files = Files.walk(module.resolve(CONCURRENT))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                String name = module.relativize(file).toString().replace(".class", "");
                if (!rename.map(name).equals(name)) {
                    Files.write(Path.of(arguments[0], rename.map(name) + ".class"), rename.copy(Files.readAllBytes(file)));
                }
            }
        }
    }

    @Override
    public String map(String name) {
        if (name.equals("jdk/internal/misc/Unsafe")) {
            return INSIDES;
        }
        String simpleName = name.substring(name.lastIndexOf('/') + 1);
        boolean isChosen = name.startsWith(CONCURRENT) && chosen.contains(simpleName.split("\\$")[0]);
        return isChosen ? "real/" + simpleName : name;
    }

    private byte[] copy(byte[] original) {
        ClassWriter writer = new ClassWriter(0);
        ClassVisitor redirecting = new ClassVisitor(Opcodes.ASM9, new ClassRemapper(writer, this)) {
            @Override
            public MethodVisitor visitMethod(int access, String name, String type, String signature, String[] thrown) {
                return redirectCalls(super.visitMethod(access, name, type, signature, thrown));
            }
        };
        new ClassReader(original).accept(redirecting, 0);
        return writer.toByteArray();
    }

    private static MethodVisitor redirectCalls(MethodVisitor next) {
        return new MethodVisitor(Opcodes.ASM9, next) {
            @Override
            public void visitMethodInsn(int opcode, String owner, String name, String type, boolean isInterface) {
                boolean isHidden = opcode == Opcodes.INVOKESTATIC && HIDDEN_METHODS.contains(name);
                super.visitMethodInsn(opcode, isHidden ? INSIDES : owner, name, type, isInterface);
            }
        };
    }
}
