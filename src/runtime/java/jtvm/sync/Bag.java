package jtvm.sync;

import java.util.Arrays;
import java.util.Iterator;
import jtvm.vm.Concurrent;
import jtvm.vm.Unordered;

/**
 * Members in no particular order, compared by identity, such as the workers of a pool. A gate guards it, and what is
 * done for each member must come to the same in any order.
 */
@Concurrent
@Unordered
public final class Bag<E> implements Iterable<E> {
    private Object[] members = {};

    public int size() {
        return members.length;
    }

    public boolean isEmpty() {
        return members.length == 0;
    }

    public void add(E member) {
        members = Arrays.copyOf(members, members.length + 1);
        members[members.length - 1] = member;
    }

    public void remove(E member) {
        for (int i = 0; i < members.length; i++) {
            if (members[i] == member) {
                Object[] rest = Arrays.copyOf(members, members.length - 1);
                System.arraycopy(members, i + 1, rest, i, rest.length - i);
                members = rest;
                return;
            }
        }
    }

    @Override
    @SuppressWarnings("unchecked")
    public Iterator<E> iterator() {
        return Arrays.asList((E[]) members).iterator();
    }
}
