package java.util;

import java.io.Serializable;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.util.Maps;
import jtvm.util.Sequences;

/** A hash set that iterates in the order of insertion. */
@Rules(calls = @Calls(to = "<init>", does = {Effect.WRITES, Effect.COMPARES}))
public class LinkedHashSet<E> extends HashSet<E> implements SequencedSet<E>, Cloneable, Serializable {
    public LinkedHashSet() {
        super(new LinkedHashMap<E, Object>());
    }

    public LinkedHashSet(int capacity) {
        this(capacity, 0.75f);
    }

    public LinkedHashSet(int capacity, float loadFactor) {
        super(new LinkedHashMap<E, Object>(capacity, loadFactor));
    }

    public LinkedHashSet(Collection<? extends E> source) {
        this();
        addAll(source);
    }

    public static <T> LinkedHashSet<T> newLinkedHashSet(int elements) {
        return new LinkedHashSet<>(Maps.capacityFor(elements, "elements"));
    }

    @Override
    public void addFirst(E element) {
        linkedMap().putFirst(element, this);
    }

    @Override
    public void addLast(E element) {
        linkedMap().putLast(element, this);
    }

    @Override
    public SequencedSet<E> reversed() {
        return new Sequences.SetOfKeys<E, Object>(linkedMap().reversed(), this);
    }

    @Override
    public Spliterator<E> spliterator() {
        return Spliterators.spliterator(this, Spliterator.DISTINCT | Spliterator.ORDERED);
    }

    private LinkedHashMap<E, Object> linkedMap() {
        return (LinkedHashMap<E, Object>) map;
    }
}
