// What the collections throw, and what their less usual methods return.
import java.util.*;
import java.util.concurrent.*;

public class CollectionMessages {
    static void show(java.util.concurrent.Callable<?> action) {
        try {
            System.out.println(action.call());
        } catch (Exception e) {
            System.out.println(e);
        }
    }

    enum Day {
        MON,
        TUE,
        WED,
        THU
    }

    public static void main(String[] args) {
        List<Integer> seed = List.of(1, 2, 3);
        for (List<Integer> list :
                List.of(
                        new ArrayList<>(seed),
                        new LinkedList<>(seed),
                        new Vector<>(seed),
                        new CopyOnWriteArrayList<>(seed),
                        Arrays.asList(1, 2, 3),
                        seed,
                        Collections.unmodifiableList(new ArrayList<>(seed)),
                        Collections.synchronizedList(new ArrayList<>(seed)),
                        new ArrayList<>(List.of(0, 1, 2, 3)).subList(1, 4))) {
            show(() -> list.get(3));
            show(() -> list.set(1, 5));
            show(() -> list.remove(4));
            show(() -> list.addAll(1, seed));
            show(() -> list.subList(1, 3));
            show(
                    () ->
                            list.lastIndexOf(3)
                                    + " "
                                    + list.hashCode()
                                    + " "
                                    + list.equals(new ArrayList<>(list)));
            show(() -> list.removeIf(n -> n == 2));
            show(
                    () -> {
                        list.sort(Comparator.reverseOrder());
                        return list;
                    });
            show(
                    () -> {
                        for (int n : list) if (n == 3) list.add(0);
                        return list;
                    });
        }
        show(() -> new ArrayList<>(seed).listIterator(5));
        show(() -> new ArrayList<>(-1));
        show(() -> new ArrayList<>(seed).subList(2, 1));
        show(() -> List.of(1).get(1));
        show(() -> List.of().get(0));
        show(() -> Collections.emptyList().get(0));
        show(() -> Set.of(1, 1));
        show(() -> Map.of(1, 2, 1, 3));
        show(() -> new Stack<>().pop());
        show(() -> new ArrayDeque<>().pop());
        show(() -> new LinkedList<>().getLast());
        show(() -> Optional.empty().get());
        show(() -> new ArrayList<>().iterator().next());
        show(() -> new ArrayBlockingQueue<>(1, true, List.of(1)).add(2));
        Deque<Integer> deque = new ArrayDeque<>();
        for (int i = 0; i < 20; i++) {
            if (i % 3 == 0) deque.push(i);
            else deque.offer(i);
        }
        deque.removeIf(n -> n % 4 == 1);
        deque.removeLastOccurrence(14);
        show(() -> deque + " " + deque.descendingIterator().next());
        List<Integer> numbers = new LinkedList<>(deque);
        for (ListIterator<Integer> it = numbers.listIterator(); it.hasNext(); ) {
            int n = it.next();
            if (n % 3 == 0) it.remove();
            else if (n % 2 == 0) it.add(-n);
            else it.set(n * 10);
        }
        show(() -> numbers);
        Collections.rotate(numbers, -3);
        Collections.swap(numbers, 0, 4);
        show(() -> numbers);
        numbers.subList(2, 6).clear();
        Collections.sort(numbers);
        show(
                () ->
                        numbers
                                + " "
                                + Collections.binarySearch(numbers, 5)
                                + " "
                                + Collections.max(numbers));
        double[] reals = {2, -0.0, Double.NaN, 0, -7.5, Double.NEGATIVE_INFINITY};
        Arrays.sort(reals);
        show(() -> Arrays.toString(reals) + Arrays.hashCode(reals));
        int[] many = new Random(5).ints(500, 0, 90).toArray();
        Arrays.sort(many);
        show(() -> Arrays.hashCode(many) + " " + Arrays.binarySearch(many, 40));
        show(() -> Arrays.copyOfRange(many, 3, 2));
        show(() -> Arrays.deepToString(new Object[] {new int[] {1}, new String[][] {{"a"}, null}}));
        show(
                () ->
                        Arrays.deepEquals(new int[][] {{1}}, new int[][] {{1}})
                                + " "
                                + Arrays.deepHashCode(new long[][] {{1, 2}}));
        List<String> ties = new ArrayList<>();
        for (int i = 0; i < 90; i++) ties.add(Integer.toString(i * 37 % 101, 3));
        ties.sort(Comparator.comparingInt(String::length));
        show(() -> ties);
        show(() -> EnumSet.complementOf(EnumSet.range(Day.TUE, Day.WED)));
        show(() -> new EnumMap<>(Map.of(Day.THU, 1, Day.MON, 2)));
        show(() -> Day.valueOf("SUN"));
        BitSet bits = new BitSet();
        bits.set(3, 70);
        bits.clear(5, 66);
        bits.flip(200);
        show(
                () ->
                        bits
                                + " "
                                + bits.cardinality()
                                + " "
                                + bits.length()
                                + " "
                                + bits.nextClearBit(3)
                                + " "
                                + bits.size()
                                + " "
                                + bits.hashCode());
        show(() -> Collections.list(new StringTokenizer("a+b - c", "+- ", true)));
    }
}
