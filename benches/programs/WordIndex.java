import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

// Stresses the library's maps, lists, boxes and strings: counts the words of generated text, and indexes them.
public class WordIndex {
    static final String[] SYLLABLES = {"ka", "lo", "mi", "ren", "tu", "sha", "vo", "pel", "da", "ix", "no", "bur"};
    static int seed = 31337;

    static int next(int bound) {
        seed = seed * 1664525 + 1013904223;
        return (seed >>> 8) % bound;
    }

    static String word() {
        StringBuilder letters = new StringBuilder();
        for (int count = 1 + next(3); count > 0; count--) {
            letters.append(SYLLABLES[next(SYLLABLES.length)]);
        }
        return letters.toString();
    }

    public static void main(String[] args) {
        long hash = 0;
        for (int round = 0; round < 30; round++) {
            Map<String, Integer> counts = new HashMap<>();
            Map<String, List<Integer>> lines = new HashMap<>();
            for (int line = 0; line < 1500; line++) {
                for (int i = 0; i < 8; i++) {
                    String word = word();
                    counts.merge(word, 1, Integer::sum);
                    lines.computeIfAbsent(word, absent -> new ArrayList<>()).add(line);
                }
            }
            for (Map.Entry<String, Integer> entry : new TreeMap<>(counts).entrySet()) {
                hash = hash * 31 + (entry.getKey() + ":" + entry.getValue()).hashCode();
                for (int line : lines.get(entry.getKey())) {
                    hash += line;
                }
            }
        }
        System.out.println("index " + hash);
    }
}
