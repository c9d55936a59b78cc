// Interview data structures: an LRU cache, a trie, intervals and a sliding window.
import java.util.*;

public class LruAndTrie {
    static class Lru<K, V> extends LinkedHashMap<K, V> {
        private final int capacity;

        Lru(int capacity) {
            super(capacity, .75f, true);
            this.capacity = capacity;
        }

        @Override
        protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
            return size() > capacity;
        }
    }

    static class Trie {
        Map<Character, Trie> next = new HashMap<>();
        boolean end;

        void add(String w) {
            Trie t = this;
            for (char c : w.toCharArray()) t = t.next.computeIfAbsent(c, k -> new Trie());
            t.end = true;
        }

        void collect(StringBuilder path, List<String> out) {
            if (end) out.add(path.toString());
            next.forEach(
                    (c, t) -> {
                        t.collect(path.append(c), out);
                        path.setLength(path.length() - 1);
                    });
        }
    }

    public static void main(String[] args) {
        var lru = new Lru<Integer, String>(2);
        lru.put(1, "a");
        lru.put(2, "b");
        lru.get(1);
        lru.put(3, "c");
        System.out.println(lru);
        Trie trie = new Trie();
        List.of("moss", "moth", "mud", "elm", "elms").forEach(trie::add);
        List<String> words = new ArrayList<>();
        trie.collect(new StringBuilder(), words);
        System.out.println(words);
        int[][] spans = {{14, 17}, {3, 7}, {5, 11}, {16, 21}};
        Arrays.sort(spans, Comparator.comparingInt(a -> a[0]));
        LinkedList<int[]> merged = new LinkedList<>();
        for (int[] s : spans)
            if (merged.isEmpty() || merged.getLast()[1] < s[0]) merged.add(s);
            else merged.getLast()[1] = Math.max(merged.getLast()[1], s[1]);
        System.out.println(Arrays.deepToString(merged.toArray(new int[0][])));
        int[] xs = {4, 9, 2, -6, 0, 8, 8, 1};
        Deque<Integer> window = new ArrayDeque<>();
        StringJoiner best = new StringJoiner(" ", "{", "}");
        for (int i = 0; i < xs.length; i++) {
            while (!window.isEmpty() && xs[window.peekLast()] < xs[i]) window.pollLast();
            window.offerLast(i);
            if (window.peek() <= i - 3) window.poll();
            if (i >= 2) best.add("" + xs[window.peek()]);
        }
        System.out.println(best);
        Map<String, Integer> doubled =
                new HashMap<>() {
                    {
                        put("x", 1);
                        put("y", 2);
                    }
                };
        doubled.replaceAll((k, v) -> v << 1);
        System.out.println(doubled);
    }
}
