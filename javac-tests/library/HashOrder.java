// The iteration order of the hash tables and the heap under seeded random edits.
import java.util.*;
import java.util.concurrent.*;
import java.util.function.*;

public class HashOrder {
    static void churn(String name, Supplier<Map<Object, Integer>> factory) {
        Random random = new Random(7);
        long digest = 0;
        String sample = "";
        for (int round = 0; round < 60; round++) {
            Map<Object, Integer> map = factory.get();
            for (int step = 0; step < round * 2; step++) {
                int n = random.nextInt(200);
                Object key =
                        round % 3 == 0
                                ? "k" + n
                                : round % 3 == 1 ? (Object) (n * 7) : (Object) (n / 4.0 + 0.1);
                switch (random.nextInt(8)) {
                    case 0 -> map.remove(key);
                    case 1 -> map.merge(key, 1, Integer::sum);
                    case 2 -> map.computeIfAbsent(key, k -> n);
                    case 3 -> map.compute(key, (k, v) -> v == null ? (Integer) 1 : null);
                    case 4 -> map.putIfAbsent(key, n);
                    default -> map.put(key, n);
                }
                digest = digest * 31 + map.toString().hashCode();
            }
            Map<Object, Integer> copy = factory.get();
            copy.putAll(map);
            digest =
                    digest * 31
                            + List.of(
                                            copy,
                                            new HashMap<>(map),
                                            new HashSet<>(map.keySet()),
                                            new ConcurrentHashMap<>(map))
                                    .toString()
                                    .hashCode();
            if (round == 9) sample = map.toString();
        }
        System.out.println(name + " " + digest + " " + sample);
    }

    public static void main(String[] args) {
        churn("hash", HashMap::new);
        churn("sized", () -> new HashMap<>(3));
        churn("linked", LinkedHashMap::new);
        churn("lru", () -> new LinkedHashMap<>(4, 0.75f, true));
        churn("concurrent", ConcurrentHashMap::new);
        churn("concurrent sized", () -> new ConcurrentHashMap<>(5));
        churn("table", Hashtable::new);
        Set<Integer> colliding = new HashSet<>();
        for (int i = 0; i < 10; i++) colliding.add(i * 16);
        System.out.println(colliding);
        Random random = new Random(3);
        PriorityQueue<Integer> heap = new PriorityQueue<>(List.of(9, 4, 7, 1, 8, 2));
        for (int i = 0; i < 40; i++) {
            heap.add(random.nextInt(30));
            if (i % 3 == 0) heap.poll();
            if (i % 5 == 0) heap.remove(random.nextInt(30));
        }
        System.out.println(heap);
        heap.removeIf(n -> n % 3 == 0);
        System.out.println(heap);
        Map<String, Integer> live = new ConcurrentHashMap<>(Map.of("a", 1, "c", 3));
        for (String key : live.keySet()) {
            if (key.length() == 1) live.put("e" + key, 0);
            System.out.print(key + " ");
        }
        System.out.println(live);
    }
}
