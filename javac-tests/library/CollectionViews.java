// Spliterators, checked and navigable wrappers, views that fail fast, and ranges of arrays.
import java.util.*;
import java.util.concurrent.*;
import java.util.stream.*;

public class CollectionViews {
    public static void main(String[] args) {
        spliterators();
        wrappers();
        views();
        arrays();
    }

    static void spliterators() {
        for (Collection<Integer> empty :
                List.<Collection<Integer>>of(new ArrayList<>(), new LinkedList<>(), new Vector<>(), new ArrayDeque<>(),
                        new PriorityQueue<>(), new HashSet<>(), new LinkedHashSet<>(), new TreeSet<>(),
                        new CopyOnWriteArrayList<>(), new CopyOnWriteArraySet<>(), new ArrayBlockingQueue<>(1),
                        new ConcurrentLinkedDeque<>(), new PriorityBlockingQueue<>(), new ConcurrentSkipListSet<>())) {
            show(() -> Collections.unmodifiableCollection(empty).spliterator().characteristics());
        }
        for (Map<Integer, Integer> map :
                List.<Map<Integer, Integer>>of(new HashMap<>(), new LinkedHashMap<>(), new TreeMap<>(),
                        new IdentityHashMap<>(), new ConcurrentHashMap<>(), new ConcurrentSkipListMap<>())) {
            show(()
                            -> Stream.of(map.keySet(), map.values(), map.entrySet())
                                    .map(view -> view.spliterator().characteristics())
                                    .toList());
        }
        List<Integer> list = new ArrayList<>(List.of(1, 2, 3, 4));
        Spliterator<Integer> late = list.spliterator();
        list.add(5);
        show(() -> StreamSupport.stream(late.trySplit(), false).toList() + " " + late.getExactSizeIfKnown());
        show(()
                        -> StreamSupport.intStream(Arrays.spliterator(new int[] {1, 2, 3}, 1, 3), true).sum() + " "
                        + Spliterators.iterator(LongStream.of(7).spliterator()).nextLong());
        Spliterator<Integer> walked = Spliterators.spliteratorUnknownSize(IntStream.range(0, 1030).iterator(), 0);
        show(() -> walked.trySplit().estimateSize() + " " + walked.trySplit().estimateSize() + " " + walked.trySplit());
    }

    static void wrappers() {
        List raw = Collections.checkedList(new ArrayList<>(), String.class);
        show(() -> raw.add("a"));
        show(() -> raw.addAll(List.of("b", 1)));
        show(() -> raw.subList(0, 1).set(0, 2.0));
        show(() -> raw);
        TreeMap<Integer, String> tree = new TreeMap<>(Map.of(1, "a", 2, "b", 3, "c"));
        Map checked = Collections.checkedNavigableMap(tree, Integer.class, String.class).descendingMap();
        show(() -> checked.put(4, 4));
        show(() -> checked.put(4, "d") + " " + checked);
        NavigableMap<Integer, String> frozen = Collections.unmodifiableNavigableMap(tree);
        show(() -> frozen.tailMap(2, false).descendingKeySet() + " " + frozen.floorEntry(9));
        show(frozen::pollFirstEntry);
        show(()
                        -> Collections.synchronizedNavigableSet(tree.navigableKeySet()).headSet(3, true).pollLast()
                        + " " + tree + Collections.emptySortedMap());
        Queue<Integer> stack = Collections.asLifoQueue(new ArrayDeque<>());
        show(() -> stack.addAll(List.of(1, 2, 3)) + " " + stack.poll() + stack);
    }

    static void views() {
        TreeSet<Integer> numbers = new TreeSet<>(List.of(1, 2, 3, 4));
        Iterator<Integer> down = numbers.descendingIterator();
        down.next();
        down.remove();
        show(down::next);
        numbers.remove(1);
        numbers.add(0);
        show(down::next);
        List<Integer> linked = new LinkedList<>(List.of(0, 1, 2, 3, 4));
        List<Integer> part = linked.subList(1, 4);
        ListIterator<Integer> cursor = part.subList(1, 3).listIterator(1);
        cursor.add(9);
        cursor.next();
        cursor.remove();
        show(() -> linked + " " + part + " " + cursor.hasNext() + " " + (part instanceof RandomAccess));
        linked.add(5);
        show(part::size);
    }

    static void arrays() {
        String[] letters = IntStream.range(0, 70).mapToObj(i -> "" + (char) ('a' + i % 26)).toArray(String[] ::new);
        Arrays.parallelPrefix(letters, 3, 69, String::concat);
        long[] sums = LongStream.range(0, 99).toArray();
        Arrays.parallelPrefix(sums, Long::sum);
        show(() -> Arrays.hashCode(letters) + " " + Arrays.hashCode(sums));
        byte[] bytes = {1, -1, 1, 2};
        show(()
                        -> List.of(Arrays.compare(bytes, 0, 2, bytes, 2, 4),
                                Arrays.compareUnsigned(bytes, 0, 2, bytes, 2, 4),
                                Arrays.mismatch(bytes, 0, 1, bytes, 2, 4),
                                Arrays.equals(new String[] {"a"}, new String[] {"A"}, String.CASE_INSENSITIVE_ORDER)));
        show(() -> Arrays.equals(bytes, 3, 2, bytes, 0, 1));
    }

    interface Step {
        Object run() throws Exception;
    }

    static void show(Step step) {
        try {
            Object result = step.run();
            System.out.println(result instanceof Object[] all ? Arrays.deepToString(all) : result);
        } catch (Exception e) {
            System.out.println(e.getClass().getName() + ": " + e.getMessage());
        }
    }
}
