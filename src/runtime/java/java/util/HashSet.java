package java.util;

import java.io.Serializable;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.util.IteratorSpliterator;
import jtvm.util.Maps;

/** A set of the keys of a hash map. */
@Rules(calls = @Calls(to = "<init>", does = {Effect.WRITES, Effect.COMPARES}))
public class HashSet<E> extends AbstractSet<E> implements Set<E>, Cloneable, Serializable {
    /** Maps each element to the set itself, which serves as a value that is not null. */
    final HashMap<E, Object> map;

    public HashSet() {
        map = new HashMap<>();
    }

    public HashSet(int capacity) {
        map = new HashMap<>(capacity);
    }

    public HashSet(int capacity, float loadFactor) {
        map = new HashMap<>(capacity, loadFactor);
    }

    public HashSet(Collection<? extends E> source) {
        this(Math.max((int) (source.size() / 0.75f) + 1, 16));
        addAll(source);
    }

    HashSet(LinkedHashMap<E, Object> map) {
        this.map = map;
    }

    public static <T> HashSet<T> newHashSet(int elements) {
        return new HashSet<>(Maps.capacityFor(elements, "elements"));
    }

    @Override
    public int size() {
        return map.size();
    }

    @Override
    public boolean contains(Object element) {
        return map.containsKey(element);
    }

    @Override
    public boolean add(E element) {
        return map.put(element, this) == null;
    }

    @Override
    public boolean remove(Object element) {
        return map.remove(element) != null;
    }

    @Override
    public void clear() {
        map.clear();
    }

    @Override
    public Iterator<E> iterator() {
        return map.keySet().iterator();
    }

    @Override
    public Object clone() {
        return map instanceof LinkedHashMap ? new LinkedHashSet<>(this) : new HashSet<>(this);
    }

    @Override
    public Spliterator<E> spliterator() {
        return new IteratorSpliterator<>(this, Spliterator.DISTINCT | Spliterator.SIZED, null).failFast(this::size);
    }
}
