import com.sun.source.util.JavacTask;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import javax.lang.model.element.*;
import javax.lang.model.type.*;
import javax.tools.ToolProvider;

/** Reads the library's assembly text, and prints its classes and members that this JDK has and Java 17 had not. */
public final class JdkNewer {
    /** The API of one release. */
    private record Release(JavacTask javac) {
        Release(int number) {
            this((JavacTask) ToolProvider.getSystemJavaCompiler()
                    .getTask(null, null, null, List.of("-proc:none", "--release", "" + number), null, null));
        }

        /** The visible members of a class, inherited ones too; null if there is no such class. */
        Set<String> members(String binaryName) {
            TypeElement type = javac.getElements().getTypeElement(binaryName.replace('$', '.'));
            if (type == null || !isVisible(type)) {
                return null;
            }
            return javac.getElements().getAllMembers(type).stream()
                    .filter(member -> isVisible(member) && !(member instanceof TypeElement))
                    .map(this::signature)
                    .collect(Collectors.toSet());
        }

        private String signature(Element member) {
            if (!(member instanceof ExecutableElement method)) {
                return member.getSimpleName().toString();
            }
            return method.getParameters().stream()
                    .map(parameter -> erasedName(parameter.asType()))
                    .collect(Collectors.joining(",", member.getSimpleName() + "(", ")"));
        }

        private String erasedName(TypeMirror type) {
            return switch (javac.getTypes().erasure(type)) {
                case ArrayType array -> erasedName(array.getComponentType()) + "[]";
                case DeclaredType named -> javac.getElements().getBinaryName((TypeElement) named.asElement()).toString();
                case TypeMirror primitive -> primitive.toString();
            };
        }
    }

    public static void main(String[] arguments) {
        Release older = new Release(17);
        Release current = new Release(Runtime.version().feature());
        LibraryListing.read().forEach((name, declared) -> {
            Set<String> now = name.startsWith("java.") ? current.members(name) : null;
            if (now == null) {
                return;
            }
            Set<String> then = older.members(name);
            if (then == null) {
                System.out.println(name);
                return;
            }
            Set<String> gained = new TreeSet<>(declared);
            gained.retainAll(now);
            gained.removeAll(then);
            if (!gained.isEmpty()) {
                // The selector of a method without parameters is its name.
                System.out.println(name + " " + String.join(" ", gained).replace("()", ""));
            }
        });
    }

    private static boolean isVisible(Element element) {
        return element.getModifiers().contains(Modifier.PUBLIC) || element.getModifiers().contains(Modifier.PROTECTED);
    }
}
