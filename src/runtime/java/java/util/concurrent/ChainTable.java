package java.util.concurrent;

import java.util.Collection;
import jtvm.lang.Vm;
import jtvm.util.Maps;
import jtvm.vm.Concurrent;

/**
 * The hash table of ConcurrentHashMap, which grows and orders its chains as the JDK's does. Its user guards it.
 *
 * <p>A cell that is removed, or replaced by a copy when the table grows, keeps its value and its successor. A walk that
 * has come to it goes on from there.
 */
@Concurrent
final class ChainTable<K, V> {
    private static final int LONG_CHAIN = 8;
    private static final int SMALL_TABLE = 64;

    /** A key's place in the table. */
    static final class Cell<K, V> {
        final int hash;
        final K key;

        /** The key of its happens-before edges, which its copies share. */
        final Object original;

        /** Null if the cell only reserves an empty bin, while a value is being computed. */
        V value;

        /** In the first cell of a bin: the thread that has locked the bin, for which other writers wait. */
        Thread holder;

        Cell<K, V> next;

        Cell(int hash, K key, V value) {
            this.hash = hash;
            this.key = key;
            this.value = value;
            original = this;
            Vm.release(this);
        }

        Cell(Cell<K, V> model, Cell<K, V> next) {
            hash = model.hash;
            key = model.key;
            value = model.value;
            original = model.original;
            this.next = next;
        }

        void set(V replacement) {
            Vm.release(original);
            value = replacement;
        }

        Cell<K, V> last() {
            Cell<K, V> last = this;
            while (last.next != null) {
                last = last.next;
            }
            return last;
        }
    }

    private Cell<K, V>[] chains;
    private final int firstLength;

    /** How many entries the table should have room for, because a chain has become long. */
    private int wanted;

    ChainTable(int firstLength) {
        this.firstLength = firstLength;
    }

    static int hashOf(Object key) {
        int code = key.hashCode();
        return code ^ code >>> 16;
    }

    int length() {
        return chains == null ? 0 : chains.length;
    }

    /** The first cell in the bin of this hash or index, or null. */
    Cell<K, V> head(int hash) {
        return chains == null ? null : chains[hash & chains.length - 1];
    }

    /** The key's cell in the chain that begins here, or null. */
    static <K, V> Cell<K, V> find(Cell<K, V> cell, Object key, int hash) {
        for (; cell != null; cell = cell.next) {
            if (cell.hash == hash && cell.value != null) {
                Vm.acquire(cell.original);
                if (cell.key == key || key.equals(cell.key)) {
                    return cell;
                }
            }
        }
        return null;
    }

    /** Adds a cell after another, or to an empty bin if that is null. */
    void append(Cell<K, V> last, Cell<K, V> added) {
        if (chains == null) {
            chains = new Cell[firstLength];
        }
        if (last == null) {
            chains[added.hash & chains.length - 1] = added;
            return;
        }
        last.next = added;
        int length = 0;
        for (Cell<K, V> cell = head(added.hash); cell != null; cell = cell.next) {
            length++;
        }
        if (length > LONG_CHAIN && chains.length < SMALL_TABLE) {
            reserve(2 * chains.length);
        } else if (length > LONG_CHAIN) {
            Maps.assumeNoTree();
        }
    }

    void unlink(Cell<K, V> cell) {
        Vm.release(cell.original);
        Cell<K, V> before = head(cell.hash);
        if (before == cell) {
            chains[cell.hash & chains.length - 1] = cell.next;
            return;
        }
        while (before != null && before.next != cell) {
            before = before.next;
        }
        if (before != null) {
            before.next = cell.next;
        }
    }

    /** Returns the number of values that were in the bin. */
    int empty(int index) {
        int count = 0;
        for (Cell<K, V> cell = chains[index]; cell != null; cell = cell.next) {
            count += cell.value == null ? 0 : 1;
        }
        chains[index] = null;
        return count;
    }

    /** Makes {@link #isTooSmall} ask for room for so many entries. */
    void reserve(int count) {
        wanted = Math.max(wanted, Maps.tableLength(count + count / 2 + 1));
        if (chains == null) {
            chains = new Cell[Math.max(firstLength, wanted)];
        }
    }

    boolean isTooSmall(int size) {
        int limit = chains.length - chains.length / 4;
        return size >= limit || limit < wanted;
    }

    /** Adds the heads of the bins that were one bin when the table had the given length. */
    void collectHeads(int index, int length, Collection<Cell<K, V>> heads) {
        if (length < chains.length) {
            collectHeads(index, 2 * length, heads);
            collectHeads(index + length, 2 * length, heads);
        } else if (chains[index] != null) {
            heads.add(chains[index]);
        }
    }

    /** The longest tail of a chain that stays together keeps its order, and the cells before it are reversed. */
    void grow() {
        Cell<K, V>[] old = chains;
        chains = new Cell[2 * old.length];
        int mask = chains.length - 1;
        for (Cell<K, V> head : old) {
            if (head == null) {
                continue;
            }
            Cell<K, V> tail = head;
            for (Cell<K, V> cell = head; cell != null; cell = cell.next) {
                if ((cell.hash & mask) != (tail.hash & mask)) {
                    tail = cell;
                }
            }
            chains[tail.hash & mask] = tail;
            for (Cell<K, V> cell = head; cell != tail; cell = cell.next) {
                chains[cell.hash & mask] = new Cell<>(cell, chains[cell.hash & mask]);
            }
        }
    }
}
