import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the library's assembly text from standard input. */
final class LibraryListing {
    private static final String FLAGS = "public|protected|private|package|static|final|abstract|native|synchronized"
            + "|volatile|transient|varargs|interface|annotation|enum|record|synthetic|bridge|hidden";
    private static final Pattern DECLARATION =
            Pattern.compile("^(class|  field|  method) (?:(?:" + FLAGS + ") )*([^ (]+(\\(.*?\\))?)");

    /** The members by class: a field's name, or a method's name and parameter types, without spaces. */
    static Map<String, Set<String>> read() {
        Map<String, Set<String>> library = new TreeMap<>();
        Set<String> members = null;
        for (String line : new BufferedReader(new InputStreamReader(System.in)).lines().toList()) {
            Matcher found = DECLARATION.matcher(line);
            if (!found.find()) {
                continue;
            }
            if (found.group(1).equals("class")) {
                members = new TreeSet<>();
                library.put(found.group(2), members);
            } else {
                members.add(found.group(2).replace(" ", ""));
            }
        }
        return library;
    }
}
