package java.util.concurrent;

import java.util.Objects;
import java.util.function.BiFunction;
import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.vm.Concurrent;

/**
 * The reads and updates of a ConcurrentHashMap.
 *
 * <p>A function runs with its key's bin locked, so it holds up every writer of a key in that bin, and any thread that
 * would grow the table. Readers never wait. The count of entries changes in a step of its own, after the entry.
 */
@Concurrent
final class Bins<K, V> {
    /** When a function is called. */
    enum When {
        ABSENT,
        PRESENT,
        ALWAYS
    }

    final Gate gate;
    final ChainTable<K, V> table;

    /** Negative while a removal has been counted before the insertion that it undid. */
    private int count;

    private boolean growing;

    Bins(Object map, int firstLength) {
        gate = new Gate(map);
        table = new ChainTable<>(firstLength);
    }

    int size() {
        synchronized (gate) {
            return Math.max(count, 0);
        }
    }

    int length() {
        synchronized (gate) {
            return table.length();
        }
    }

    V get(Object key) {
        int hash = ChainTable.hashOf(key);
        synchronized (gate) {
            ChainTable.Cell<K, V> cell = table.find(key, hash);
            return cell == null ? null : cell.value;
        }
    }

    void reserve(int entries) {
        synchronized (gate) {
            table.reserve(entries);
            growIfNeeded();
        }
    }

    V put(K key, V value, boolean overwrite) {
        int hash = ChainTable.hashOf(key);
        Objects.requireNonNull(value);
        synchronized (gate) {
            if (!overwrite && isFirstInLockedBin(key, hash)) {
                return table.head(hash).value;
            }
            ChainTable.Cell<K, V> head = awaitBin(hash);
            ChainTable.Cell<K, V> cell = table.find(key, hash);
            if (cell != null) {
                V old = cell.value;
                if (overwrite) {
                    cell.set(value);
                }
                return old;
            }
            table.append(head == null ? null : head.last(), new ChainTable.Cell<>(hash, key, value));
        }
        addToCount(1);
        return null;
    }

    /** Changes a present value, provided that it is the expected one if that is not null. Null removes it. */
    V exchange(Object key, Object expected, V value) {
        int hash = ChainTable.hashOf(key);
        V old;
        synchronized (gate) {
            awaitBin(hash);
            ChainTable.Cell<K, V> cell = table.find(key, hash);
            if (cell == null || expected != null && !Objects.equals(expected, cell.value)) {
                return null;
            }
            old = cell.value;
            if (value != null) {
                cell.set(value);
                return old;
            }
            table.unlink(cell);
        }
        addToCount(-1);
        return old;
    }

    /**
     * Stores what the function makes of the key's value. If it is not called since the key is absent, the fallback is
     * stored, unless that is null.
     */
    V compute(K key, When when, V fallback, BiFunction<? super K, ? super V, ? extends V> function) {
        int hash = ChainTable.hashOf(key);
        Update update = null;
        synchronized (gate) {
            if (when == When.ABSENT && isFirstInLockedBin(key, hash)) {
                return table.head(hash).value;
            }
            ChainTable.Cell<K, V> head = awaitBin(hash);
            ChainTable.Cell<K, V> cell = table.find(key, hash);
            if (cell != null && when == When.ABSENT) {
                return cell.value;
            }
            if (cell != null || when != When.PRESENT) {
                update = new Update(key, hash, head, cell);
            } else if (fallback != null) {
                table.append(head == null ? null : head.last(), new ChainTable.Cell<>(hash, key, fallback));
            } else {
                return null;
            }
        }
        if (update != null) {
            return update.run(function);
        }
        addToCount(1);
        return fallback;
    }

    void clear() {
        int removed = 0;
        for (int index = 0; index < length(); index++) {
            synchronized (gate) {
                while (isLockedByOther(table.head(index))) {
                    gate.awaitAsMonitor();
                }
                removed += table.empty(index);
            }
        }
        addToCount(-removed);
    }

    /** Such a key is found without the lock. */
    private boolean isFirstInLockedBin(Object key, int hash) {
        ChainTable.Cell<K, V> head = table.head(hash);
        return head != null && head.holder != null && head.matches(key, hash);
    }

    private static boolean isLockedByOther(ChainTable.Cell<?, ?> head) {
        return head != null && head.holder != null && head.holder != Thread.currentThread();
    }

    /** Returns the first cell of the bin, or null. A thread may come back to a bin of its own, unless it was empty. */
    private ChainTable.Cell<K, V> awaitBin(int hash) {
        ChainTable.Cell<K, V> head = table.head(hash);
        while (isLockedByOther(head)) {
            gate.awaitAsMonitor();
            head = table.head(hash);
        }
        if (head != null && head.value == null) {
            throw recursiveUpdate();
        }
        return head;
    }

    private static IllegalStateException recursiveUpdate() {
        return new IllegalStateException("Recursive update");
    }

    private void addToCount(int change) {
        if (change == 0) {
            return;
        }
        synchronized (gate) {
            count += change;
            if (change > 0) {
                growIfNeeded();
            }
        }
    }

    private void growIfNeeded() {
        while (!growing && table.isTooSmall(count)) {
            growing = true;
            try {
                awaitAllBins();
                table.grow();
            } finally {
                growing = false;
            }
        }
    }

    private void awaitAllBins() {
        int index = 0;
        while (index < table.length()) {
            boolean mustWait = isLockedByOther(table.head(index));
            if (mustWait) {
                Vm.assume("a ConcurrentHashMap that waits for a bin in order to grow keeps its other bins as they are");
            }
            awaitBin(index);
            index = mustWait ? 0 : index + 1;
        }
    }

    /** A call of a function under the lock of a bin. It is made with the gate held, and run outside it. */
    private final class Update {
        private final K key;
        private final int hash;
        private final ChainTable.Cell<K, V> head;
        private final Thread outerHolder;

        /** The key's cell and its value, or else the cell to add one after; each may be null. */
        private final ChainTable.Cell<K, V> cell;

        private final V old;
        private final ChainTable.Cell<K, V> last;

        Update(K key, int hash, ChainTable.Cell<K, V> first, ChainTable.Cell<K, V> cell) {
            this.key = key;
            this.hash = hash;
            this.cell = cell;
            old = cell == null ? null : cell.value;
            last = first == null || cell != null ? null : first.last();
            head = first != null ? first : new ChainTable.Cell<K, V>(hash, key, null);
            if (first == null) {
                table.append(null, head);
            }
            outerHolder = head.holder;
            head.holder = Thread.currentThread();
        }

        V run(BiFunction<? super K, ? super V, ? extends V> function) {
            V value;
            try {
                value = function.apply(key, old);
            } catch (Throwable failure) {
                synchronized (gate) {
                    unlock();
                }
                throw failure;
            }
            int change;
            synchronized (gate) {
                unlock();
                change = store(value);
            }
            addToCount(change);
            return value;
        }

        private void unlock() {
            head.holder = outerHolder;
            if (head.value == null) {
                table.unlink(head);
            }
            gate.notifyAll();
        }

        /** Returns the change in the number of entries. */
        private int store(V value) {
            if (cell != null && value != null) {
                cell.set(value);
                return 0;
            }
            if (cell != null) {
                table.unlink(cell);
                return -1;
            }
            if (value == null) {
                return 0;
            }
            if (last != null && last.next != null) {
                throw recursiveUpdate();
            }
            table.append(last, new ChainTable.Cell<>(hash, key, value));
            return 1;
        }
    }
}
