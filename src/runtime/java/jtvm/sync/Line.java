package jtvm.sync;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import jtvm.util.Checks;
import jtvm.vm.Concurrent;

/**
 * Who waits, longest first, compared by identity. Unlike a list it keeps no trace of its past, such as a count of
 * changes, which would tell a search's equal states apart.
 */
@Concurrent
public final class Line<E> implements Iterable<E> {
    private Link<E> first;
    private Link<E> last;

    private static final class Link<E> {
        final E member;
        Link<E> next;

        Link(E member) {
            this.member = member;
        }
    }

    public boolean isEmpty() {
        return first == null;
    }

    /** Null if the line is empty. */
    public E first() {
        return first == null ? null : first.member;
    }

    /** Null if the line is empty. */
    public E last() {
        return last == null ? null : last.member;
    }

    public void add(E member) {
        Link<E> link = new Link<>(member);
        if (last == null) {
            first = link;
        } else {
            last.next = link;
        }
        last = link;
    }

    /** Takes out the member's first place, and returns whether it had one. */
    public boolean remove(E member) {
        for (Link<E> before = null, link = first; link != null; before = link, link = link.next) {
            if (link.member == member) {
                if (before == null) {
                    first = link.next;
                } else {
                    before.next = link.next;
                }
                last = link == last ? before : last;
                return true;
            }
        }
        return false;
    }

    public void clear() {
        first = last = null;
    }

    public int count(E member) {
        int count = 0;
        for (Link<E> link = first; link != null; link = link.next) {
            count += link.member == member ? 1 : 0;
        }
        return count;
    }

    public List<E> toList() {
        List<E> members = new ArrayList<>();
        for (Link<E> link = first; link != null; link = link.next) {
            members.add(link.member);
        }
        return members;
    }

    @Override
    public Iterator<E> iterator() {
        return new Iterator<E>() {
            private Link<E> next = first;

            @Override
            public boolean hasNext() {
                return next != null;
            }

            @Override
            public E next() {
                E member = Checks.present(next).member;
                next = next.next;
                return member;
            }
        };
    }
}
