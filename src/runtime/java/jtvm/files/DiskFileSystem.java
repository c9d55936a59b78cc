package jtvm.files;

import java.nio.file.FileSystem;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import jtvm.util.Checks;

/** The default file system. */
public final class DiskFileSystem extends FileSystem {
    public static final FileSystem INSTANCE = new DiskFileSystem();

    private DiskFileSystem() {}

    @Override
    public void close() {
        throw new UnsupportedOperationException();
    }

    @Override
    public boolean isOpen() {
        return true;
    }

    @Override
    public boolean isReadOnly() {
        return false;
    }

    @Override
    public String getSeparator() {
        return "/";
    }

    @Override
    public Iterable<Path> getRootDirectories() {
        return List.of(Path.of("/"));
    }

    @Override
    public Set<String> supportedFileAttributeViews() {
        return Set.of("basic");
    }

    @Override
    public Path getPath(String first, String... more) {
        return Path.of(first, more);
    }

    @Override
    public PathMatcher getPathMatcher(String syntaxAndPattern) {
        int colon = syntaxAndPattern.indexOf(':');
        Checks.argument(colon > 0);
        String syntax = syntaxAndPattern.substring(0, colon);
        String text = syntaxAndPattern.substring(colon + 1);
        Pattern pattern = switch (syntax.toLowerCase()) {
            case "glob" -> Pattern.compile(globToRegex(text));
            case "regex" -> Pattern.compile(text);
            default -> throw new UnsupportedOperationException("Syntax '" + syntax + "' not recognized");
        };
        return path -> pattern.matcher(path.toString()).matches();
    }

    private static String globToRegex(String glob) {
        StringBuilder regex = new StringBuilder();
        boolean inGroup = false;
        for (int at = 0; at < glob.length(); at++) {
            char c = glob.charAt(at);
            if (glob.startsWith("**", at)) {
                regex.append(".*");
                at++;
            } else if (c == '*' || c == '?') {
                regex.append(c == '*' ? "[^/]*" : "[^/]");
            } else if (c == '[') {
                int end = glob.indexOf(']', at);
                if (end < 0) {
                    throw new PatternSyntaxException("Missing ']", glob, glob.length() - 1);
                }
                regex.append(characterClass(glob.substring(at + 1, end)));
                at = end;
            } else if (c == '{') {
                if (inGroup) {
                    throw new PatternSyntaxException("Cannot nest groups", glob, at);
                }
                regex.append("(?:");
                inGroup = true;
            } else if (inGroup && (c == ',' || c == '}')) {
                inGroup = c == ',';
                regex.append(inGroup ? '|' : ')');
            } else if (c == '\\' && ++at == glob.length()) {
                throw new PatternSyntaxException("No character to escape", glob, at - 1);
            } else {
                regex.append(literal(glob.charAt(at)));
            }
        }
        if (inGroup) {
            throw new PatternSyntaxException("Missing '}", glob, glob.length() - 1);
        }
        return regex.toString();
    }

    private static String characterClass(String members) {
        boolean negated = members.startsWith("!");
        StringBuilder regex = new StringBuilder(negated ? "(?!/)[^" : "(?!/)[");
        for (char c : members.substring(negated ? 1 : 0).toCharArray()) {
            regex.append(c == '-' ? "-" : literal(c));
        }
        return regex.append(']').toString();
    }

    private static String literal(char c) {
        return c < 0x80 && !Character.isLetterOrDigit(c) ? "\\" + c : String.valueOf(c);
    }
}
