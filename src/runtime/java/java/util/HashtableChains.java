package java.util;

import jtvm.util.Checks;
import jtvm.util.EntrySet;

/** The table of Hashtable, which grows and iterates as the JDK's does: from the last chain to the first. */
final class HashtableChains<K, V> extends AbstractMap<K, V> {
    private final Hashtable<K, V> owner;
    private final float loadFactor;
    private Link<K, V>[] chains;
    private int size;
    int changes;

    private static final class Link<K, V> extends AbstractMap.SimpleEntry<K, V> {
        Link<K, V> next;

        Link(K key, V value) {
            super(key, value);
        }
    }

    HashtableChains(Hashtable<K, V> owner, int capacity, float loadFactor) {
        this.owner = owner;
        this.loadFactor = loadFactor;
        chains = new Link[capacity];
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
        Link<K, V> link = find(key);
        return link == null ? null : link.getValue();
    }

    @Override
    public V put(K key, V value) {
        Objects.requireNonNull(value);
        Link<K, V> link = find(key);
        if (link != null) {
            return link.setValue(value);
        }
        if (size >= (int) (chains.length * loadFactor)) {
            owner.rehash();
        }
        push(new Link<>(key, value));
        size++;
        changes++;
        return null;
    }

    void grow() {
        List<Link<K, V>> all = links();
        chains = new Link[2 * chains.length + 1];
        for (Link<K, V> moved : all) {
            push(moved);
        }
        changes++;
    }

    @Override
    public V remove(Object key) {
        Link<K, V> link = find(key);
        if (link == null) {
            return null;
        }
        Link<K, V> before = chains[indexOf(key)];
        if (before == link) {
            chains[indexOf(key)] = link.next;
        } else {
            while (before.next != link) {
                before = before.next;
            }
            before.next = link.next;
        }
        size--;
        changes++;
        return link.getValue();
    }

    @Override
    public void clear() {
        Arrays.fill(chains, null);
        size = 0;
        changes++;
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

    private int indexOf(Object key) {
        return (key.hashCode() & Integer.MAX_VALUE) % chains.length;
    }

    private Link<K, V> find(Object key) {
        Link<K, V> link = chains[indexOf(key)];
        while (link != null && !link.getKey().equals(key)) {
            link = link.next;
        }
        return link;
    }

    private void push(Link<K, V> link) {
        int index = indexOf(link.getKey());
        link.next = chains[index];
        chains[index] = link;
    }

    private List<Link<K, V>> links() {
        List<Link<K, V>> all = new ArrayList<>(size);
        for (int i = chains.length - 1; i >= 0; i--) {
            for (Link<K, V> link = chains[i]; link != null; link = link.next) {
                all.add(link);
            }
        }
        return all;
    }

    private final class Cursor implements Iterator<Map.Entry<K, V>> {
        private final Iterator<Link<K, V>> rest = links().iterator();
        private Link<K, V> current;
        private int expected = changes;

        @Override
        public boolean hasNext() {
            return rest.hasNext();
        }

        @Override
        public Map.Entry<K, V> next() {
            Checks.unchanged(changes, expected);
            current = rest.next();
            return current;
        }

        @Override
        public void remove() {
            Checks.state(current != null);
            HashtableChains.this.remove(current.getKey());
            current = null;
            expected = changes;
        }
    }
}
