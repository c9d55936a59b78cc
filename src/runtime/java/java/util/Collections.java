package java.util;

import java.io.Serializable;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.util.CheckedCollection;
import jtvm.util.CheckedList;
import jtvm.util.CheckedMap;
import jtvm.util.CheckedQueue;
import jtvm.util.CheckedSet;
import jtvm.util.CheckedSortedMap;
import jtvm.util.CheckedSortedSet;
import jtvm.util.Checks;
import jtvm.util.KeySet;
import jtvm.util.LifoQueue;
import jtvm.util.Lists;
import jtvm.util.Sequences;
import jtvm.util.Sorting;
import jtvm.util.SynchronizedCollection;
import jtvm.util.SynchronizedList;
import jtvm.util.SynchronizedMap;
import jtvm.util.SynchronizedNavigableMap;
import jtvm.util.SynchronizedNavigableSet;
import jtvm.util.SynchronizedSet;
import jtvm.util.SynchronizedSortedMap;
import jtvm.util.SynchronizedSortedSet;
import jtvm.util.UnmodifiableCollection;
import jtvm.util.UnmodifiableList;
import jtvm.util.UnmodifiableMap;
import jtvm.util.UnmodifiableNavigableMap;
import jtvm.util.UnmodifiableNavigableSet;
import jtvm.util.UnmodifiableSequence;
import jtvm.util.UnmodifiableSet;
import jtvm.util.UnmodifiableSortedMap;
import jtvm.util.UnmodifiableSortedSet;

/** Algorithms on collections, and wrappers around them. */
@Rules(calls = {
    @Calls(to = {"sort", "fill", "reverse", "shuffle", "swap", "addAll"},
        does = {Effect.WRITES_ARGUMENTS, Effect.COMPARES}),
    @Calls(to = {"max", "min", "frequency", "emptyList", "emptyMap", "emptySet", "singletonList", "nCopies"},
        does = Effect.COMPARES),
    @Calls(to = {"unmodifiableList", "unmodifiableSet", "unmodifiableMap", "unmodifiableCollection"},
        does = Effect.VIEW),
})
public class Collections {
    private Collections() {}

    public static final List EMPTY_LIST = new Repeated<Object>(0, null);
    public static final Set EMPTY_SET = new SetOfMap<Object>(new EmptyMap<Object, Boolean>());
    public static final Map EMPTY_MAP = new EmptyMap<Object, Object>();

    public static <T extends Comparable<? super T>> void sort(List<T> list) {
        list.sort(null);
    }

    public static <T> void sort(List<T> list, Comparator<? super T> order) {
        list.sort(order);
    }

    public static <T> int binarySearch(List<? extends Comparable<? super T>> list, T key) {
        return Lists.bisect(0, list.size(), i -> list.get(i).compareTo(key));
    }

    public static <T> int binarySearch(List<? extends T> list, T key, Comparator<? super T> order) {
        return Lists.bisect(0, list.size(), i -> Sorting.compare(order, list.get(i), key));
    }

    public static void reverse(List<?> list) {
        Object[] elements = list.toArray();
        overwrite(list, i -> elements[elements.length - 1 - i]);
    }

    public static void shuffle(List<?> list) {
        shuffle(list, new Random());
    }

    public static void shuffle(List<?> list, Random random) {
        shuffle(list, (RandomGenerator) random);
    }

    public static void shuffle(List<?> list, RandomGenerator random) {
        List<Object> elements = Arrays.asList(list.toArray());
        for (int i = elements.size(); i > 1; i--) {
            swap(elements, i - 1, random.nextInt(i));
        }
        overwrite(list, elements::get);
    }

    public static void rotate(List<?> list, int distance) {
        Object[] elements = list.toArray();
        overwrite(list, i -> elements[Math.floorMod((long) i - distance, elements.length)]);
    }

    public static <T> void fill(List<? super T> list, T value) {
        overwrite(list, i -> value);
    }

    private static void overwrite(List<?> list, IntFunction<Object> elementAt) {
        ListIterator<Object> cursor = ((List<Object>) list).listIterator();
        for (int i = 0; cursor.hasNext(); i++) {
            cursor.next();
            cursor.set(elementAt.apply(i));
        }
    }

    public static void swap(List<?> list, int i, int j) {
        List<Object> objects = (List<Object>) list;
        objects.set(i, objects.set(j, objects.get(i)));
    }

    public static <T> void copy(List<? super T> target, List<? extends T> source) {
        if (source.size() > target.size()) {
            throw new IndexOutOfBoundsException("Source does not fit in dest");
        }
        int index = 0;
        for (T element : source) {
            target.set(index++, element);
        }
    }

    public static <T extends Object & Comparable<? super T>> T min(
            Collection<? extends T> elements) {
        return Collections.<T>min(elements, null);
    }

    public static <T> T min(Collection<? extends T> elements, Comparator<? super T> order) {
        Iterator<? extends T> cursor = elements.iterator();
        T best = cursor.next();
        while (cursor.hasNext()) {
            T element = cursor.next();
            if (Sorting.compare(order, element, best) < 0) {
                best = element;
            }
        }
        return best;
    }

    public static <T extends Object & Comparable<? super T>> T max(
            Collection<? extends T> elements) {
        return Collections.<T>max(elements, null);
    }

    public static <T> T max(Collection<? extends T> elements, Comparator<? super T> order) {
        Iterator<? extends T> cursor = elements.iterator();
        T best = cursor.next();
        while (cursor.hasNext()) {
            T element = cursor.next();
            if (Sorting.compare(order, element, best) > 0) {
                best = element;
            }
        }
        return best;
    }

    public static <T> boolean replaceAll(List<T> list, T old, T replacement) {
        boolean found = false;
        for (ListIterator<T> cursor = list.listIterator(); cursor.hasNext(); ) {
            if (Objects.equals(old, cursor.next())) {
                cursor.set(replacement);
                found = true;
            }
        }
        return found;
    }

    public static int indexOfSubList(List<?> list, List<?> part) {
        for (int i = 0; i + part.size() <= list.size(); i++) {
            if (list.subList(i, i + part.size()).equals(part)) {
                return i;
            }
        }
        return -1;
    }

    public static int lastIndexOfSubList(List<?> list, List<?> part) {
        for (int i = list.size() - part.size(); i >= 0; i--) {
            if (list.subList(i, i + part.size()).equals(part)) {
                return i;
            }
        }
        return -1;
    }

    public static int frequency(Collection<?> elements, Object value) {
        int count = 0;
        for (Object element : elements) {
            if (Objects.equals(value, element)) {
                count++;
            }
        }
        return count;
    }

    public static boolean disjoint(Collection<?> a, Collection<?> b) {
        for (Object element : b) {
            if (a.contains(element)) {
                return false;
            }
        }
        return true;
    }

    @SafeVarargs
    public static <T> boolean addAll(Collection<? super T> target, T... elements) {
        boolean changed = false;
        for (T element : elements) {
            changed |= target.add(element);
        }
        return changed;
    }

    public static <T> Collection<T> unmodifiableCollection(Collection<? extends T> target) {
        return new UnmodifiableCollection<>(target);
    }

    public static <T> Collection<T> synchronizedCollection(Collection<T> target) {
        return new SynchronizedCollection<>(target, null);
    }

    public static <T> List<T> unmodifiableList(List<? extends T> target) {
        return new UnmodifiableList<>(target);
    }

    public static <T> List<T> synchronizedList(List<T> target) {
        return new SynchronizedList<>(target, null);
    }

    public static <T> Set<T> unmodifiableSet(Set<? extends T> target) {
        return new UnmodifiableSet<>(target);
    }

    public static <T> Set<T> synchronizedSet(Set<T> target) {
        return new SynchronizedSet<>(target, null);
    }

    public static <K, V> Map<K, V> unmodifiableMap(Map<? extends K, ? extends V> target) {
        return new UnmodifiableMap<>(target);
    }

    public static <K, V> Map<K, V> synchronizedMap(Map<K, V> target) {
        return new SynchronizedMap<>(target, null);
    }

    public static <K, V> SortedMap<K, V> synchronizedSortedMap(SortedMap<K, V> target) {
        return new SynchronizedSortedMap<>(target, null);
    }

    public static <T> SortedSet<T> unmodifiableSortedSet(SortedSet<T> target) {
        return new UnmodifiableSortedSet<>(target);
    }

    public static <T> SortedSet<T> synchronizedSortedSet(SortedSet<T> target) {
        return new SynchronizedSortedSet<>(target, null);
    }

    public static <K, V> SortedMap<K, V> unmodifiableSortedMap(SortedMap<K, ? extends V> target) {
        return new UnmodifiableSortedMap<>((SortedMap<K, V>) target);
    }

    public static final <T> List<T> emptyList() {
        return EMPTY_LIST;
    }

    public static final <T> Set<T> emptySet() {
        return EMPTY_SET;
    }

    public static final <K, V> Map<K, V> emptyMap() {
        return EMPTY_MAP;
    }

    public static <T> Iterator<T> emptyIterator() {
        return EMPTY_LIST.iterator();
    }

    public static <T> Enumeration<T> emptyEnumeration() {
        return enumeration(Collections.<T>emptyList());
    }

    public static <T> List<T> singletonList(T element) {
        return new Repeated<>(1, element);
    }

    public static <T> Set<T> singleton(T element) {
        return new UnmodifiableSet<>(new HashSet<>(singletonList(element)));
    }

    public static <K, V> Map<K, V> singletonMap(K key, V value) {
        Map<K, V> map = new HashMap<>(2);
        map.put(key, value);
        return new UnmodifiableMap<>(map);
    }

    public static <T> List<T> nCopies(int count, T element) {
        if (count < 0) {
            throw new IllegalArgumentException("List length = " + count);
        }
        return new Repeated<>(count, element);
    }

    public static <T> Comparator<T> reverseOrder() {
        return reverseOrder(null);
    }

    public static <T> Comparator<T> reverseOrder(Comparator<T> order) {
        return (a, b) -> Sorting.compare(order, b, a);
    }

    public static <T> Enumeration<T> enumeration(Collection<T> elements) {
        Iterator<T> cursor = elements.iterator();
        return new Enumeration<T>() {
            @Override
            public boolean hasMoreElements() {
                return cursor.hasNext();
            }

            @Override
            public T nextElement() {
                return cursor.next();
            }
        };
    }

    public static <T> ArrayList<T> list(Enumeration<T> elements) {
        ArrayList<T> list = new ArrayList<>();
        while (elements.hasMoreElements()) {
            list.add(elements.nextElement());
        }
        return list;
    }

    public static <T> SequencedCollection<T> unmodifiableSequencedCollection(SequencedCollection<? extends T> target) {
        return new UnmodifiableSequence<>(target);
    }

    public static <T> SequencedSet<T> unmodifiableSequencedSet(SequencedSet<? extends T> target) {
        return new UnmodifiableSequence.OfSet<>(target);
    }

    public static <K, V> SequencedMap<K, V> unmodifiableSequencedMap(SequencedMap<? extends K, ? extends V> target) {
        return new UnmodifiableSequence.OfMap<>(target);
    }

    public static <E> SequencedSet<E> newSequencedSetFromMap(SequencedMap<E, Boolean> map) {
        if (!map.isEmpty()) {
            throw new IllegalArgumentException("Map is non-empty");
        }
        return new Sequences.SetOfKeys<>(map, Boolean.TRUE);
    }

    public static <E> Set<E> newSetFromMap(Map<E, Boolean> map) {
        if (!map.isEmpty()) {
            throw new IllegalArgumentException("Map is non-empty");
        }
        return new SetOfMap<>(map);
    }

    private static final class Repeated<E> extends AbstractList<E>
            implements RandomAccess, Serializable {
        private final int count;
        private final E element;

        Repeated(int count, E element) {
            this.count = count;
            this.element = element;
        }

        @Override
        public int size() {
            return count;
        }

        @Override
        public E get(int index) {
            if (index < 0 || index >= count) {
                throw count == 0
                        ? new IndexOutOfBoundsException("Index: " + index)
                        : Checks.badIndex(index, count);
            }
            return element;
        }

        @Override
        public void sort(Comparator<? super E> order) {
            if (count > 1) {
                throw new UnsupportedOperationException();
            }
        }
    }

    private static final class EmptyMap<K, V> extends AbstractMap<K, V> implements Serializable {
        @Override
        public Set<Map.Entry<K, V>> entrySet() {
            return new HashSet<>();
        }
    }

    private static final class SetOfMap<E> extends KeySet<E> implements Serializable {
        private final Map<E, Boolean> flags;

        SetOfMap(Map<E, Boolean> flags) {
            super(flags);
            this.flags = flags;
        }

        @Override
        public boolean add(E element) {
            return flags.put(element, Boolean.TRUE) == null;
        }
    }

    public static <T> NavigableSet<T> unmodifiableNavigableSet(NavigableSet<T> target) {
        return new UnmodifiableNavigableSet<>(target);
    }

    public static <T> NavigableSet<T> synchronizedNavigableSet(NavigableSet<T> target) {
        return new SynchronizedNavigableSet<>(target, null);
    }

    public static <K, V> NavigableMap<K, V> unmodifiableNavigableMap(NavigableMap<K, ? extends V> target) {
        return new UnmodifiableNavigableMap<>((NavigableMap<K, V>) target);
    }

    public static <K, V> NavigableMap<K, V> synchronizedNavigableMap(NavigableMap<K, V> target) {
        return new SynchronizedNavigableMap<>(target, null);
    }

    public static <E> Collection<E> checkedCollection(Collection<E> target, Class<E> type) {
        return new CheckedCollection<>(target, type);
    }

    public static <E> Queue<E> checkedQueue(Queue<E> target, Class<E> type) {
        return new CheckedQueue<>(target, type);
    }

    public static <E> List<E> checkedList(List<E> target, Class<E> type) {
        return new CheckedList<>(target, type);
    }

    public static <E> Set<E> checkedSet(Set<E> target, Class<E> type) {
        return new CheckedSet<>(target, type);
    }

    public static <E> SortedSet<E> checkedSortedSet(SortedSet<E> target, Class<E> type) {
        return new CheckedSortedSet<>(target, type);
    }

    public static <E> NavigableSet<E> checkedNavigableSet(NavigableSet<E> target, Class<E> type) {
        return new CheckedSortedSet<>(target, type);
    }

    public static <K, V> Map<K, V> checkedMap(Map<K, V> target, Class<K> keyType, Class<V> valueType) {
        return new CheckedMap<>(target, keyType, valueType);
    }

    public static <K, V> SortedMap<K, V> checkedSortedMap(
            SortedMap<K, V> target, Class<K> keyType, Class<V> valueType) {
        return new CheckedSortedMap<>(target, keyType, valueType);
    }

    public static <K, V> NavigableMap<K, V> checkedNavigableMap(
            NavigableMap<K, V> target, Class<K> keyType, Class<V> valueType) {
        return new CheckedSortedMap<>(target, keyType, valueType);
    }

    public static <T> Queue<T> asLifoQueue(Deque<T> deque) {
        return new LifoQueue<>(deque);
    }

    public static <T> ListIterator<T> emptyListIterator() {
        return EMPTY_LIST.listIterator();
    }

    public static <E> SortedSet<E> emptySortedSet() {
        return emptyNavigableSet();
    }

    public static <E> NavigableSet<E> emptyNavigableSet() {
        return unmodifiableNavigableSet(new TreeSet<E>());
    }

    public static final <K, V> SortedMap<K, V> emptySortedMap() {
        return emptyNavigableMap();
    }

    public static final <K, V> NavigableMap<K, V> emptyNavigableMap() {
        return unmodifiableNavigableMap(new TreeMap<K, V>());
    }
}
