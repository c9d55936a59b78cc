package java.util;

import java.io.Serializable;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.util.BaseEntry;
import jtvm.util.Checks;
import jtvm.util.EntrySet;
import jtvm.util.Maps;
import jtvm.util.RangeMap;
import jtvm.util.SortedKeySet;

/** A sorted map in an AVL tree. */
@Rules(calls = @Calls(to = "<init>", does = {Effect.WRITES, Effect.COMPARES}))
public class TreeMap<K, V> extends AbstractMap<K, V>
        implements NavigableMap<K, V>, Cloneable, Serializable {
    private final Comparator<? super K> order;
    private Branch<K, V> root;
    private int size;
    private int changes;

    public TreeMap() {
        order = null;
    }

    public TreeMap(Comparator<? super K> order) {
        this.order = order;
    }

    public TreeMap(Map<? extends K, ? extends V> source) {
        this();
        putAll(source);
    }

    public TreeMap(SortedMap<K, ? extends V> source) {
        this(source.comparator());
        putAll(source);
    }

    @Override
    public Comparator<? super K> comparator() {
        return order;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public boolean containsKey(Object key) {
        return find(key) != null;
    }

    @Override
    public V get(Object key) {
        Branch<K, V> found = find(key);
        return found == null ? null : found.value;
    }

    @Override
    public V put(K key, V value) {
        Branch<K, V> parent = null;
        int side = 0;
        // The first key is compared with itself, so that one without an order is refused at once.
        if (root == null) {
            compare(key, key);
        }
        for (Branch<K, V> node = root; node != null; node = side < 0 ? node.left : node.right) {
            side = compare(key, node.key);
            if (side == 0) {
                return node.setValue(value);
            }
            parent = node;
        }
        Branch<K, V> added = new Branch<>(key, value);
        if (parent == null) {
            root = added;
        } else if (side < 0) {
            parent.setLeft(added);
        } else {
            parent.setRight(added);
        }
        size++;
        changes++;
        rebalanceFrom(parent);
        return null;
    }

    @Override
    public V remove(Object key) {
        Branch<K, V> found = find(key);
        if (found == null) {
            return null;
        }
        delete(found);
        return found.value;
    }

    @Override
    public void clear() {
        root = null;
        size = 0;
        changes++;
    }

    @Override
    public K firstKey() {
        return Maps.keyOrThrow(extreme(root, false));
    }

    @Override
    public Map.Entry<K, V> firstEntry() {
        return Maps.snapshot(extreme(root, false));
    }

    @Override
    public K lastKey() {
        return Maps.keyOrThrow(extreme(root, true));
    }

    @Override
    public Map.Entry<K, V> lastEntry() {
        return Maps.snapshot(extreme(root, true));
    }

    @Override
    public Map.Entry<K, V> pollFirstEntry() {
        return poll(extreme(root, false));
    }

    @Override
    public Map.Entry<K, V> pollLastEntry() {
        return poll(extreme(root, true));
    }

    @Override
    public Map.Entry<K, V> lowerEntry(K key) {
        return Maps.snapshot(nearest(key, false, false));
    }

    @Override
    public K lowerKey(K key) {
        return Maps.keyOrNull(nearest(key, false, false));
    }

    @Override
    public Map.Entry<K, V> floorEntry(K key) {
        return Maps.snapshot(nearest(key, false, true));
    }

    @Override
    public K floorKey(K key) {
        return Maps.keyOrNull(nearest(key, false, true));
    }

    @Override
    public Map.Entry<K, V> ceilingEntry(K key) {
        return Maps.snapshot(nearest(key, true, true));
    }

    @Override
    public K ceilingKey(K key) {
        return Maps.keyOrNull(nearest(key, true, true));
    }

    @Override
    public Map.Entry<K, V> higherEntry(K key) {
        return Maps.snapshot(nearest(key, true, false));
    }

    @Override
    public K higherKey(K key) {
        return Maps.keyOrNull(nearest(key, true, false));
    }

    @Override
    public Set<K> keySet() {
        return navigableKeySet();
    }

    @Override
    public NavigableSet<K> navigableKeySet() {
        return new SortedKeySet<>(this);
    }

    @Override
    public NavigableSet<K> descendingKeySet() {
        return descendingMap().navigableKeySet();
    }

    @Override
    public NavigableMap<K, V> descendingMap() {
        return new Range(null, null, false).descendingMap();
    }

    @Override
    public NavigableMap<K, V> subMap(K from, boolean fromInclusive, K to, boolean toInclusive) {
        return new Range(null, null, false).subMap(from, fromInclusive, to, toInclusive);
    }

    @Override
    public NavigableMap<K, V> headMap(K to, boolean inclusive) {
        return new Range(null, null, false).headMap(to, inclusive);
    }

    @Override
    public NavigableMap<K, V> tailMap(K from, boolean inclusive) {
        return new Range(null, null, false).tailMap(from, inclusive);
    }

    @Override
    public SortedMap<K, V> subMap(K from, K to) {
        return new Range(null, null, false).subMap(from, to);
    }

    @Override
    public SortedMap<K, V> headMap(K to) {
        return new Range(null, null, false).headMap(to);
    }

    @Override
    public SortedMap<K, V> tailMap(K from) {
        return new Range(null, null, false).tailMap(from);
    }

    @Override
    public Set<Map.Entry<K, V>> entrySet() {
        return new EntrySet<K, V>(this) {
            @Override
            public Iterator<Map.Entry<K, V>> iterator() {
                return new Cursor();
            }
        };
    }

    @Override
    public Object clone() {
        return new TreeMap<>(this);
    }

    @Override
    public V computeIfAbsent(K key, Function<? super K, ? extends V> function) {
        return super.computeIfAbsent(key, Checks.leavingAlone(function, () -> changes));
    }

    @Override
    public V computeIfPresent(K key, BiFunction<? super K, ? super V, ? extends V> function) {
        return super.computeIfPresent(key, Checks.leavingAlone(function, () -> changes));
    }

    @Override
    public V compute(K key, BiFunction<? super K, ? super V, ? extends V> function) {
        return super.compute(key, Checks.leavingAlone(function, () -> changes));
    }

    @Override
    public V merge(K key, V value, BiFunction<? super V, ? super V, ? extends V> function) {
        return super.merge(key, value, Checks.leavingAlone(function, () -> changes));
    }

    @Override
    public void forEach(BiConsumer<? super K, ? super V> action) {
        int expected = changes;
        super.forEach(action);
        Checks.unchanged(changes, expected);
    }

    private int compare(Object a, K b) {
        return order == null ? ((Comparable<K>) a).compareTo(b) : order.compare((K) a, b);
    }

    private Branch<K, V> find(Object key) {
        if (order == null) {
            Objects.requireNonNull(key);
        }
        Branch<K, V> node = root;
        while (node != null) {
            int side = compare(key, node.key);
            if (side == 0) {
                break;
            }
            node = side < 0 ? node.left : node.right;
        }
        return node;
    }

    private Branch<K, V> nearest(K key, boolean above, boolean inclusive) {
        Branch<K, V> best = null;
        Branch<K, V> node = root;
        while (node != null) {
            int side = compare(key, node.key);
            if (side == 0 && inclusive) {
                return node;
            }
            boolean candidate = above ? side < 0 : side > 0;
            if (candidate) {
                best = node;
            }
            node = candidate == above ? node.left : node.right;
        }
        return best;
    }

    private static <K, V> Branch<K, V> extreme(Branch<K, V> node, boolean greatest) {
        Branch<K, V> last = null;
        for (; node != null; node = greatest ? node.right : node.left) {
            last = node;
        }
        return last;
    }

    private static <K, V> Branch<K, V> following(Branch<K, V> node) {
        if (node.right != null) {
            return extreme(node.right, false);
        }
        while (node.parent != null && node.parent.right == node) {
            node = node.parent;
        }
        return node.parent;
    }

    private Map.Entry<K, V> poll(Branch<K, V> node) {
        if (node != null) {
            delete(node);
        }
        return Maps.snapshot(node);
    }

    /** Moves nodes and never their contents, so entries and iterators stay valid. */
    private void delete(Branch<K, V> node) {
        size--;
        changes++;
        if (node.left == null || node.right == null) {
            substitute(node, node.left != null ? node.left : node.right);
            rebalanceFrom(node.parent);
            return;
        }
        Branch<K, V> heir = extreme(node.right, false);
        Branch<K, V> lowest = heir.parent == node ? heir : heir.parent;
        substitute(heir, heir.right);
        substitute(node, heir);
        heir.setLeft(node.left);
        heir.setRight(node.right);
        heir.height = node.height;
        rebalanceFrom(lowest);
    }

    private void substitute(Branch<K, V> old, Branch<K, V> replacement) {
        Branch<K, V> parent = old.parent;
        if (parent == null) {
            root = replacement;
            if (replacement != null) {
                replacement.parent = null;
            }
        } else if (parent.left == old) {
            parent.setLeft(replacement);
        } else {
            parent.setRight(replacement);
        }
    }

    private void rebalanceFrom(Branch<K, V> node) {
        while (node != null) {
            int before = node.height;
            int tilt = node.tilt();
            if (tilt > 1) {
                node = lift(node.right.tilt() < 0 ? lift(node.right.left) : node.right);
            } else if (tilt < -1) {
                node = lift(node.left.tilt() > 0 ? lift(node.left.right) : node.left);
            } else {
                node.measure();
            }
            if (node.height == before) {
                return;
            }
            node = node.parent;
        }
    }

    /** Rotates a node into the place of its parent. */
    private Branch<K, V> lift(Branch<K, V> node) {
        Branch<K, V> parent = node.parent;
        substitute(parent, node);
        if (parent.left == node) {
            parent.setLeft(node.right);
            node.setRight(parent);
        } else {
            parent.setRight(node.left);
            node.setLeft(parent);
        }
        parent.measure();
        node.measure();
        return node;
    }

    private final class Range extends RangeMap<K, V> {
        Range(Bound<K> low, Bound<K> high, boolean descending) {
            super(TreeMap.this, low, high, descending);
        }

        @Override
        protected RangeMap<K, V> view(Bound<K> from, Bound<K> to, boolean reversed) {
            return new Range(from, to, reversed);
        }

        @Override
        public V computeIfAbsent(K key, Function<? super K, ? extends V> function) {
            return super.computeIfAbsent(key, Checks.leavingAlone(function, this::version));
        }

        @Override
        public V computeIfPresent(K key, BiFunction<? super K, ? super V, ? extends V> function) {
            return super.computeIfPresent(key, Checks.leavingAlone(function, this::version));
        }

        @Override
        public V compute(K key, BiFunction<? super K, ? super V, ? extends V> function) {
            return super.compute(key, Checks.leavingAlone(function, this::version));
        }

        @Override
        public V merge(K key, V value, BiFunction<? super V, ? super V, ? extends V> function) {
            return super.merge(key, value, Checks.leavingAlone(function, this::version));
        }

        @Override
        protected boolean isFailFast() {
            return true;
        }

        @Override
        protected int version() {
            return -changes;
        }
    }

    private static final class Branch<K, V> extends BaseEntry<K, V> {
        final K key;
        V value;
        Branch<K, V> parent;
        Branch<K, V> left;
        Branch<K, V> right;
        int height = 1;

        Branch(K key, V value) {
            this.key = key;
            this.value = value;
        }

        @Override
        public K getKey() {
            return key;
        }

        @Override
        public V getValue() {
            return value;
        }

        @Override
        public V setValue(V replacement) {
            V old = value;
            value = replacement;
            return old;
        }

        void setLeft(Branch<K, V> child) {
            left = child;
            if (child != null) {
                child.parent = this;
            }
        }

        void setRight(Branch<K, V> child) {
            right = child;
            if (child != null) {
                child.parent = this;
            }
        }

        int tilt() {
            return heightOf(right) - heightOf(left);
        }

        void measure() {
            height = 1 + Math.max(heightOf(left), heightOf(right));
        }

        private static int heightOf(Branch<?, ?> node) {
            return node == null ? 0 : node.height;
        }
    }

    private final class Cursor implements Iterator<Map.Entry<K, V>> {
        private Branch<K, V> ahead = extreme(root, false);
        private Branch<K, V> current;
        private int expected = changes;

        @Override
        public boolean hasNext() {
            return ahead != null;
        }

        @Override
        public Map.Entry<K, V> next() {
            Checks.more(ahead != null);
            Checks.unchanged(changes, expected);
            current = ahead;
            ahead = following(current);
            return current;
        }

        @Override
        public void remove() {
            Checks.state(current != null);
            Checks.unchanged(changes, expected);
            delete(current);
            current = null;
            expected = changes;
        }
    }
}
