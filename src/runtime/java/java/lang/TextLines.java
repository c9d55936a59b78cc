package java.lang;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** The operations of String that work line by line. */
final class TextLines {
    private TextLines() {}

    static List<String> of(String text) {
        List<String> lines = new ArrayList<>();
        int start = 0;
        while (start < text.length()) {
            int end = start;
            while (end < text.length() && text.charAt(end) != '\n' && text.charAt(end) != '\r') {
                end++;
            }
            lines.add(text.substring(start, end));
            start = end + (text.startsWith("\r\n", end) ? 2 : 1);
        }
        return lines;
    }

    static String indent(String text, int change) {
        StringBuilder result = new StringBuilder();
        for (String line : of(text)) {
            result.append(
                            change >= 0
                                    ? " ".repeat(change) + line
                                    : line.substring(
                                            (int) Math.min(-(long) change, line.indentation())))
                    .append('\n');
        }
        return result.toString();
    }

    static String stripIndent(String text) {
        List<String> lines = of(text);
        if (text.isEmpty() || text.endsWith("\n") || text.endsWith("\r")) {
            lines.add("");
        }
        int common = lines.get(lines.size() - 1).indentation();
        for (String line : lines) {
            if (!line.isBlank()) {
                common = Math.min(common, line.indentation());
            }
        }
        StringJoiner result = new StringJoiner("\n");
        for (String line : lines) {
            result.add(line.isBlank() ? "" : line.substring(common).stripTrailing());
        }
        return result.toString();
    }
}
