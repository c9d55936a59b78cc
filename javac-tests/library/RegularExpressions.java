// Splitting, searching and replacing, and a scanner's tokens.
import java.util.*;
import java.util.regex.*;

public class RegularExpressions {
    static void show(java.util.concurrent.Callable<?> action) {
        try {
            System.out.println(action.call());
        } catch (Exception e) {
            System.out.println(e);
        }
    }

    public static void main(String[] args) {
        show(() -> "e\u0301\u0370".replaceAll("\\p{InCombiningDiacriticalMarks}", "'").replaceAll("\\P{InBasicLatin}", "?"));
        for (String regex :
                List.of(
                        ",",
                        "",
                        "\\s+",
                        "\\s*,\\s*",
                        "(?=[A-Z])",
                        "(?<=\\d)(?=\\D)",
                        "[^a-z]+",
                        "\\b",
                        "\\p{Punct}",
                        ".",
                        "\\.|;"))
            for (String text : List.of("", " a, bB,,12c. d;,,"))
                show(
                        () ->
                                Arrays.toString(text.split(regex))
                                        + text.split(regex, -1).length
                                        + Arrays.toString(text.split(regex, 2)));
        for (String regex :
                List.of(
                        "(a+)(b*)c?",
                        "(a|ab)(c|bcd)",
                        "(\\w)\\1",
                        "a{2,}?",
                        "a*+a",
                        "(?i)AB",
                        "^\\w+$",
                        "(?m)^\\w+$",
                        "(?<word>[a-c&&[^b]]+)",
                        "(a*)*b",
                        "\\Qb.\\E",
                        "(?:ab)+(?!c)",
                        "(x)?\\d{2}")) {
            Matcher m = Pattern.compile(regex).matcher("aab abcd b. ababc\n1234");
            StringBuilder found = new StringBuilder(regex);
            while (m.find()) {
                found.append(" @").append(m.start());
                for (int g = 0; g <= m.groupCount(); g++) found.append('/').append(m.group(g));
            }
            System.out.println(found);
        }
        show(() -> "2024-02-29".replaceAll("(\\d+)-(?<m>\\d+)-(\\d+)", "$3.${m}.$1\\$"));
        show(() -> "abc".replaceAll("x*", "-") + "a1b2".replaceFirst("\\d", "#"));
        show(
                () ->
                        Pattern.compile("\\d+")
                                .matcher("a1b22")
                                .replaceAll(r -> "<" + r.group().length() + ">"));
        show(() -> "a@b.co".matches("[\\w.+-]+@[\\w-]+\\.[a-z]{2,}"));
        show(() -> Pattern.compile("a").matcher("b").group());
        for (String bad : List.of("*", "(a", "[a", "a)", "[z-a]")) show(() -> Pattern.compile(bad));
        Scanner in = new Scanner("12 1,200 x 3.5e1 TRUE\r\n\n 99999999999 last");
        show(() -> in.nextInt() + in.nextInt());
        show(() -> in.nextInt());
        show(() -> in.next() + in.hasNextInt() + in.nextDouble() + in.nextBoolean());
        show(() -> "[" + in.nextLine() + "|" + in.nextLine() + "]");
        show(() -> in.nextInt());
        show(() -> in.nextLong() + in.nextLine() + in.hasNextLine());
        show(() -> in.next());
        show(() -> in.nextLine());
        show(() -> new Scanner("a, b,,c").useDelimiter(",\\s*").tokens().toList());
        show(() -> new Scanner("abc").useDelimiter("").tokens().toList());
        show(() -> new Scanner("all\nof it").useDelimiter("\\A").next());
    }
}
