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
    // When a function is called.
    static final int IF_ABSENT = 0;
    static final int IF_PRESENT = 1;
    static final int ALWAYS = 2;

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
            ChainTable.Cell<K, V> cell = ChainTable.find(table.head(hash), key, hash);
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
            ChainTable.Cell<K, V> cell = ChainTable.find(head, key, hash);
            if (cell != null) {
                V old = cell.value;
                if (overwrite) {
                    cell.set(value);
                }
                return old;
            }
            table.append(head == null ? null : head.last(), new ChainTable.Cell<>(hash, key, value));
            countNow(1);
        }
        countLate(1);
        return null;
    }

    /** Changes a present value, provided that it is the expected one if that is not null. Null removes it. */
    V exchange(Object key, Object expected, V value) {
        int hash = ChainTable.hashOf(key);
        V old;
        synchronized (gate) {
            ChainTable.Cell<K, V> cell = ChainTable.find(awaitBin(hash), key, hash);
            if (cell == null || expected != null && !Objects.equals(expected, cell.value)) {
                return null;
            }
            old = cell.value;
            if (value != null) {
                cell.set(value);
                return old;
            }
            table.unlink(cell);
            countNow(-1);
        }
        countLate(-1);
        return old;
    }

    /**
     * Stores what the function makes of the key and its value. For a merge, the operand is not null: the function then
     * gets the value and the operand, and an absent key gets the operand itself.
     */
    V compute(K key, int when, V operand, BiFunction<?, ?, ? extends V> function) {
        int hash = ChainTable.hashOf(key);
        ChainTable.Cell<K, V> head;
        ChainTable.Cell<K, V> cell;
        ChainTable.Cell<K, V> last = null;
        Thread outerHolder;
        V value;
        synchronized (gate) {
            if (when == IF_ABSENT && isFirstInLockedBin(key, hash)) {
                return table.head(hash).value;
            }
            head = awaitBin(hash);
            cell = ChainTable.find(head, key, hash);
            value = cell == null ? null : cell.value;
            if (cell != null ? when == IF_ABSENT : when == IF_PRESENT && operand == null) {
                return value;
            }
            if (head == null) {
                head = new ChainTable.Cell<>(hash, key, null);
                table.append(null, head);
            } else if (cell == null) {
                last = head.last();
            }
            outerHolder = head.holder;
            head.holder = Thread.currentThread();
        }

        try {
            BiFunction<Object, Object, V> plain = (BiFunction<Object, Object, V>) function;
            value = operand == null ? plain.apply(key, value) : cell == null ? operand : plain.apply(value, operand);
        } catch (Throwable failure) {
            synchronized (gate) {
                unlock(head, outerHolder);
            }
            throw failure;
        }

        int change;
        synchronized (gate) {
            unlock(head, outerHolder);
            if (cell != null && value != null) {
                cell.set(value);
                return value;
            }
            change = cell != null ? remove(cell) : value != null ? insert(last, hash, key, value) : 0;
            countNow(change);
        }
        countLate(change);
        return value;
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
        synchronized (gate) {
            count -= removed;
        }
    }

    /** Such a key is found without the lock. */
    private boolean isFirstInLockedBin(Object key, int hash) {
        ChainTable.Cell<K, V> head = table.head(hash);
        return head != null && head.holder != null && ChainTable.find(head, key, hash) == head;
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

    private void unlock(ChainTable.Cell<K, V> head, Thread outerHolder) {
        head.holder = outerHolder;
        if (head.value == null) {
            table.unlink(head);
        }
        gate.notifyAll();
    }

    /** Returns the change in the number of entries. */
    private int remove(ChainTable.Cell<K, V> cell) {
        table.unlink(cell);
        return -1;
    }

    /** Adds an entry after what was the last cell of its bin when the function began, and returns the change. */
    private int insert(ChainTable.Cell<K, V> last, int hash, K key, V value) {
        if (last != null && last.next != null) {
            throw recursiveUpdate();
        }
        table.append(last, new ChainTable.Cell<>(hash, key, value));
        return 1;
    }

    /** A plain run counts a change in the step that makes it. */
    private void countNow(int change) {
        if (!Vm.isObserved()) {
            addToCount(change);
        }
    }

    private void countLate(int change) {
        if (Vm.isObserved() && change != 0) {
            synchronized (gate) {
                addToCount(change);
            }
        }
    }

    private void addToCount(int change) {
        count += change;
        if (change > 0) {
            growIfNeeded();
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
}
