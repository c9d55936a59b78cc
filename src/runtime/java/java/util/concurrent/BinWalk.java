package java.util.concurrent;

import java.util.Iterator;
import java.util.LinkedList;
import java.util.Map;
import jtvm.lang.Vm;
import jtvm.util.Checks;
import jtvm.util.WriteThroughEntry;
import jtvm.vm.Concurrent;

/** Goes through a range of the bins of a ConcurrentHashMap, and sees each as it is when it gets there. */
@Concurrent
final class BinWalk<K, V> implements Iterator<Map.Entry<K, V>> {
    private final Map<K, V> map;
    private final Bins<K, V> bins;

    /** The table's length when the walk began, in which the indices count. */
    private final int length;

    private final int end;

    /** An iterator finds its next entry before it returns one, whereas forEach and streams look when they need it. */
    private final boolean looksAhead;

    /** The bins that the last index has turned into; null until the table grows. */
    private LinkedList<ChainTable.Cell<K, V>> heads;

    private int index;
    private ChainTable.Cell<K, V> cell;
    private boolean hasAdvanced;
    private K current;

    BinWalk(Map<K, V> map, Bins<K, V> bins, int length, int from, int to, boolean looksAhead) {
        this.map = map;
        this.bins = bins;
        this.length = length;
        this.looksAhead = looksAhead;
        index = from;
        end = to;
        if (looksAhead) {
            hasNext();
        }
    }

    @Override
    public boolean hasNext() {
        while (!hasAdvanced) {
            synchronized (bins.gate) {
                advance();
            }
        }
        return cell != null;
    }

    @Override
    public Map.Entry<K, V> next() {
        Checks.more(hasAdvanced ? cell != null : hasNext());
        V value;
        synchronized (bins.gate) {
            Vm.acquire(cell.original);
            current = cell.key;
            value = cell.value;
            hasAdvanced = false;
            if (!Vm.isObserved() && looksAhead) {
                advance();
            }
        }
        if (Vm.isObserved() && looksAhead) {
            hasNext();
        }
        return new WriteThroughEntry<>(map, current, value);
    }

    @Override
    public void remove() {
        Checks.state(current != null);
        map.remove(current);
        current = null;
    }

    /** Moves towards the next entry. Other threads may come between two bins, which a plain run need not show. */
    private void advance() {
        ChainTable.Cell<K, V> next = cell;
        do {
            next = next == null || next.next == null ? nextHead() : next.next;
            hasAdvanced = next != null ? next.value != null : index == end;
        } while (!hasAdvanced && !Vm.isObserved());
        cell = next;
    }

    /** Null for an empty bin, and after the last. */
    private ChainTable.Cell<K, V> nextHead() {
        if (heads == null && bins.table.length() == length) {
            return index < end ? bins.table.head(index++) : null;
        }
        if (heads == null) {
            heads = new LinkedList<>();
        }
        if (heads.isEmpty() && index < end) {
            bins.table.collectHeads(index++, length, heads);
        }
        return heads.poll();
    }
}
