import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Has HotSpot link, and so verify, each class of one of its own jmod files, without initialising any. */
public class LinkModule {
    public static void main(String[] args) throws Exception {
        try (FileSystem module = FileSystems.newFileSystem(Path.of(args[0]))) {
            Path root = module.getPath("classes");
            List<String> files = Files.walk(root).map(file -> root.relativize(file).toString()).toList();
            for (String file : files) {
                if (file.endsWith(".class") && !file.equals("module-info.class")) {
                    String name = file.substring(0, file.lastIndexOf('.')).replace('/', '.');
                    Class.forName(name, false, null).getDeclaredConstructors();
                }
            }
        }
    }
}
