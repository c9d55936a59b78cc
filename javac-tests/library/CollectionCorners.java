// Null arguments, bad indices and changes during a callback, on each kind of collection. A line lists one kind's
// answers.
import java.util.*;
import java.util.function.*;

public class CollectionCorners {
    enum Letter { A, B, C }

    static final Letter A = Letter.A;
    static final Letter B = Letter.B;
    static final Letter C = Letter.C;

    public static void main(String[] args) {
        for (List<Letter> start : List.of(List.<Letter>of(), List.of(A), List.of(A, B))) {
            Map<Letter, Letter> pairs = new LinkedHashMap<>();
            start.forEach(letter -> pairs.put(letter, letter));
            collections(start, pairs);
            maps(pairs);
        }
    }

    static void collections(List<Letter> start, Map<Letter, Letter> pairs) {
        Map<String, Supplier<Collection<Letter>>> kinds = new LinkedHashMap<>();
        kinds.put("ArrayList", () -> new ArrayList<>(start));
        kinds.put("subList", () -> new ArrayList<>(start).subList(0, start.size()));
        kinds.put("LinkedList", () -> new LinkedList<>(start));
        kinds.put("Vector", () -> new Vector<>(start));
        kinds.put("asList", () -> Arrays.asList(start.toArray(new Letter[0])));
        kinds.put("List.of", () -> start);
        kinds.put("PriorityQueue", () -> new PriorityQueue<>(start));
        kinds.put("LinkedHashSet", () -> new LinkedHashSet<>(start));
        kinds.put("TreeSet", () -> new TreeSet<>(start));
        kinds.put("TreeMap.values", () -> new TreeMap<>(pairs).values());
        kinds.put("keySet", () -> new LinkedHashMap<>(pairs).keySet());
        kinds.put("Set.of", () -> Set.copyOf(start));
        kinds.put("unmodifiable", () -> Collections.unmodifiableList(new ArrayList<>(start)));
        kinds.put("synchronized", () -> Collections.synchronizedList(new ArrayList<>(start)));
        List<Consumer<Collection<Letter>>> steps = List.of(c
                -> c.add(null),
                c
                -> c.contains(null),
                c
                -> c.remove(null),
                c
                -> c.addAll(null),
                c
                -> c.containsAll(null),
                c
                -> c.toArray((Letter[]) null),
                c
                -> c.toArray(new String[0]),
                c
                -> c.removeAll(null),
                c
                -> c.retainAll(null),
                c
                -> c.removeIf(null),
                c
                -> c.forEach(null),
                c
                -> c.iterator().forEachRemaining(null),
                c
                -> c.spliterator().forEachRemaining(null),
                c
                -> c.iterator().remove(),
                c
                -> c.iterator().next(),
                c
                -> c.forEach(x -> c.remove(A)),
                c
                -> c.removeIf(x -> c.size() < 3 && c.add(C)),
                c -> c.spliterator().forEachRemaining(x -> c.remove(A)), c -> c.clear(), c -> c.addAll(List.of()));
        List<Consumer<List<Letter>>> listSteps = List.of(l
                -> l.get(2),
                l
                -> l.set(-1, A),
                l
                -> l.add(3, A),
                l
                -> l.remove(2),
                l
                -> l.listIterator(3),
                l
                -> l.subList(1, 0),
                l
                -> l.subList(0, 3),
                l
                -> l.replaceAll(null),
                l
                -> l.sort(null),
                l
                -> l.addAll(3, List.of()),
                l
                -> l.indexOf(null),
                l
                -> l.listIterator().previous(),
                l
                -> l.listIterator().set(A),
                l -> l.replaceAll(x -> l.size() < 3 && l.add(C) ? x : x), l -> l.sort((x, y) -> l.add(C) ? 0 : 1));
        kinds.forEach((name, maker)
                              -> System.out.println(name + answers(maker, steps)
                                      + (maker.get() instanceof List
                                                      ? " |" + answers(() -> (List<Letter>) maker.get(), listSteps)
                                                      : "")));
    }

    static void maps(Map<Letter, Letter> pairs) {
        Map<String, Supplier<Map<Letter, Letter>>> kinds = new LinkedHashMap<>();
        kinds.put("LinkedHashMap", () -> new LinkedHashMap<>(pairs));
        kinds.put("TreeMap", () -> new TreeMap<>(pairs));
        kinds.put("headMap", () -> new TreeMap<>(pairs).headMap(C, true));
        kinds.put("Hashtable", () -> new Hashtable<>(pairs));
        kinds.put("EnumMap", () -> {
            Map<Letter, Letter> map = new EnumMap<>(Letter.class);
            map.putAll(pairs);
            return map;
        });
        kinds.put("IdentityHashMap", () -> new IdentityHashMap<>(pairs));
        kinds.put("Map.of", () -> Map.copyOf(pairs));
        List<Consumer<Map<Letter, Letter>>> steps = List.of(m
                -> m.put(null, A),
                m
                -> m.put(A, null),
                m
                -> m.get(null),
                m
                -> m.containsKey(null),
                m
                -> m.containsValue(null),
                m
                -> m.remove(null),
                m
                -> m.putAll(null),
                m
                -> m.forEach(null),
                m
                -> m.replaceAll(null),
                m
                -> m.computeIfAbsent(A, null),
                m
                -> m.compute(A, null),
                m
                -> m.merge(A, A, null),
                m
                -> m.getOrDefault(null, A),
                m
                -> m.computeIfAbsent(C, x -> m.remove(A)),
                m
                -> m.compute(B, (x, y) -> m.remove(A)),
                m
                -> m.merge(B, B, (x, y) -> m.remove(A)),
                m -> m.computeIfPresent(B, (x, y) -> m.remove(A)), m -> m.keySet().add(A));
        kinds.forEach((name, maker) -> System.out.println(name + answers(maker, steps)));
    }

    /** The capitals of each exception's name, or a dash. */
    static <T> String answers(Supplier<T> maker, List<Consumer<T>> steps) {
        StringBuilder text = new StringBuilder();
        for (Consumer<T> step : steps) {
            try {
                step.accept(maker.get());
                text.append(" -");
            } catch (RuntimeException e) {
                text.append(' ').append(e.getClass().getSimpleName().replaceAll("[a-z]", ""));
            }
        }
        return text.toString();
    }
}
