package java.util.concurrent;

import java.util.Collection;
import jtvm.lang.Vm;
import jtvm.util.Maps;
import jtvm.vm.Concurrent;

/** The hash table of ConcurrentHashMap, which grows and orders its chains as the JDK's does. It has no lock. */
@Concurrent
final class ChainTable<K, V> {
    private static final int LONG_CHAIN = 8;
    private static final int SMALL_TABLE = 64;

    /** A key's place in the table, and the key of its happens-before edges. */
    static final class Cell<K, V> {
        final int hash;
        final K key;

        /** Null while the first value is being computed, and after removal. */
        V value;

        /** The thread that is computing the next value, for which other writers wait. */
        Thread computing;

        Cell<K, V> next;

        Cell(int hash, K key) {
            this.hash = hash;
            this.key = key;
        }
    }

    /** The number of cells with a value. */
    int size;

    private Cell<K, V>[] chains;
    private final int firstLength;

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

    Cell<K, V> find(Object key, int hash) {
        if (chains == null) {
            return null;
        }
        for (Cell<K, V> cell = chains[hash & chains.length - 1]; cell != null; cell = cell.next) {
            if (cell.hash == hash) {
                Vm.acquire(cell);
                if (cell.key == key || key.equals(cell.key)) {
                    return cell;
                }
            }
        }
        return null;
    }

    Cell<K, V> add(K key, int hash) {
        if (chains == null) {
            chains = new Cell[firstLength];
        }
        Cell<K, V> added = new Cell<>(hash, key);
        Vm.release(added);
        int index = hash & chains.length - 1;
        Cell<K, V> last = chains[index];
        if (last == null) {
            chains[index] = added;
            return added;
        }
        int length = 1;
        for (; last.next != null; last = last.next) {
            length++;
        }
        last.next = added;
        if (length >= LONG_CHAIN && chains.length < SMALL_TABLE) {
            reserve(2 * chains.length);
        }
        return added;
    }

    /** Stores a value, or removes the cell if it is null. */
    void set(Cell<K, V> cell, V value) {
        Vm.release(cell);
        size += (value == null ? 0 : 1) - (cell.value == null ? 0 : 1);
        cell.value = value;
        if (value == null) {
            unlink(cell);
        } else if (size >= limit()) {
            grow();
        }
    }

    void reserve(int count) {
        int wanted = Maps.tableLength(count + count / 2 + 1);
        if (chains == null) {
            chains = new Cell[Math.max(firstLength, wanted)];
        }
        while (limit() < wanted) {
            grow();
        }
    }

    /** Adds the cells that were in one chain when the table had the given length. */
    void collect(int index, int length, Collection<Cell<K, V>> cells) {
        if (length < chains.length) {
            collect(index, 2 * length, cells);
            collect(index + length, 2 * length, cells);
            return;
        }
        for (Cell<K, V> cell = chains[index]; cell != null; cell = cell.next) {
            cells.add(cell);
        }
    }

    private int limit() {
        return chains.length - chains.length / 4;
    }

    private void unlink(Cell<K, V> cell) {
        int index = cell.hash & chains.length - 1;
        Cell<K, V> before = chains[index];
        if (before == cell) {
            chains[index] = cell.next;
            return;
        }
        while (before.next != cell) {
            before = before.next;
        }
        before.next = cell.next;
    }

    /** The longest tail of a chain that stays together keeps its order, and the cells before it are reversed. */
    private void grow() {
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
            for (Cell<K, V> cell = head; cell != tail; ) {
                Cell<K, V> rest = cell.next;
                cell.next = chains[cell.hash & mask];
                chains[cell.hash & mask] = cell;
                cell = rest;
            }
        }
    }
}
