// Tree maps, skip lists and their range views under seeded random edits.
import java.util.*;
import java.util.concurrent.*;

public class SortedViews {
    static void show(java.util.concurrent.Callable<?> action) {
        try {
            System.out.println(action.call());
        } catch (Exception e) {
            System.out.println(e);
        }
    }

    static void churn(NavigableMap<Integer, Integer> map) {
        Random random = new Random(11);
        long digest = 0;
        for (int step = 0; step < 600; step++) {
            int a = random.nextInt(60), b = a + random.nextInt(20), probe = random.nextInt(80);
            if (random.nextInt(3) == 0) map.remove(a);
            else map.put(a, step);
            NavigableMap<Integer, Integer> view =
                    map.subMap(a, random.nextBoolean(), b + 1, random.nextBoolean());
            if (random.nextBoolean()) view = view.descendingMap();
            digest =
                    digest * 31
                            + Arrays.asList(
                                            view,
                                            view.size(),
                                            view.floorKey(probe),
                                            view.ceilingEntry(probe),
                                            view.lowerKey(probe),
                                            view.higherKey(probe),
                                            view.firstEntry(),
                                            view.lastEntry(),
                                            map.headMap(a),
                                            map.descendingKeySet().tailSet(a, false))
                                    .toString()
                                    .hashCode();
            if (step % 50 == 0) view.clear();
            if (step % 70 == 0) map.keySet().removeIf(k -> k % 5 == 0);
            if (step % 9 == 0) view.pollLastEntry();
        }
        System.out.println(digest + " " + map);
    }

    public static void main(String[] args) {
        churn(new TreeMap<>());
        churn(new ConcurrentSkipListMap<>());
        TreeSet<String> words = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        Collections.addAll(words, "pear", "Apple", "fig", "APPLE", "Kiwi");
        show(() -> words.descendingSet());
        show(() -> words.headSet("g").add("banana"));
        show(() -> words.headSet("g").add("z"));
        show(() -> words.subSet("z", "a"));
        show(() -> words.pollFirst() + words.last() + words);
        show(() -> new TreeSet<Integer>().first());
        show(() -> new TreeMap<String, String>().firstEntry());
        show(() -> words.descendingIterator().next());
        show(() -> new ConcurrentSkipListSet<>(words).tailSet("G"));
    }
}
