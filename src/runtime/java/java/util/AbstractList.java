package java.util;

import jtvm.util.Checks;

/** A list, given get and size. */
public abstract class AbstractList<E> extends AbstractCollection<E> implements List<E> {
    protected transient int modCount;

    protected AbstractList() {}

    @Override
    public abstract E get(int index);

    @Override
    public boolean add(E element) {
        add(size(), element);
        return true;
    }

    @Override
    public E set(int index, E element) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void add(int index, E element) {
        throw new UnsupportedOperationException();
    }

    @Override
    public E remove(int index) {
        throw new UnsupportedOperationException();
    }

    @Override
    public int indexOf(Object element) {
        for (ListIterator<E> cursor = listIterator(); cursor.hasNext(); ) {
            if (Objects.equals(element, cursor.next())) {
                return cursor.previousIndex();
            }
        }
        return -1;
    }

    @Override
    public int lastIndexOf(Object element) {
        for (ListIterator<E> cursor = listIterator(size()); cursor.hasPrevious(); ) {
            if (Objects.equals(element, cursor.previous())) {
                return cursor.nextIndex();
            }
        }
        return -1;
    }

    @Override
    public void clear() {
        removeRange(0, size());
    }

    @Override
    public boolean addAll(int index, Collection<? extends E> other) {
        Checks.position(index, size());
        Object[] added = other.toArray();
        for (Object element : added) {
            add(index++, (E) element);
        }
        return added.length > 0;
    }

    @Override
    public Iterator<E> iterator() {
        return new Cursor(0);
    }

    @Override
    public ListIterator<E> listIterator() {
        return listIterator(0);
    }

    @Override
    public ListIterator<E> listIterator(int index) {
        Checks.position(index, size());
        return new Cursor(index);
    }

    @Override
    public List<E> subList(int from, int to) {
        Checks.listRange(from, to, size());
        return this instanceof RandomAccess ? new IndexedSlice<>(this, from, to - from)
                                            : new LinkedSlice<>(this, from, to - from);
    }

    protected void removeRange(int from, int to) {
        ListIterator<E> cursor = listIterator(from);
        for (int i = from; i < to; i++) {
            cursor.next();
            cursor.remove();
        }
    }

    @Override
    public boolean equals(Object other) {
        if (other == this) {
            return true;
        }
        if (!(other instanceof List<?> that)) {
            return false;
        }
        Iterator<?> theirs = that.iterator();
        for (E element : this) {
            if (!theirs.hasNext() || !Objects.equals(element, theirs.next())) {
                return false;
            }
        }
        return !theirs.hasNext();
    }

    @Override
    public int hashCode() {
        int hash = 1;
        for (E element : this) {
            hash = 31 * hash + Objects.hashCode(element);
        }
        return hash;
    }

    /** A fail-fast iterator that works by index. */
    class Cursor implements ListIterator<E> {
        private int next;
        private int current = -1;
        private int expected = modCount;

        Cursor(int next) {
            this.next = next;
        }

        @Override
        public boolean hasNext() {
            return next != size();
        }

        @Override
        public boolean hasPrevious() {
            return next != 0;
        }

        @Override
        public int nextIndex() {
            return next;
        }

        @Override
        public int previousIndex() {
            return next - 1;
        }

        @Override
        public E next() {
            Checks.unchanged(modCount, expected);
            Checks.more(next < size());
            current = next++;
            return get(current);
        }

        @Override
        public E previous() {
            Checks.unchanged(modCount, expected);
            Checks.more(next > 0);
            current = --next;
            return get(current);
        }

        @Override
        public void remove() {
            checkCurrent();
            AbstractList.this.remove(current);
            next = current;
            edited();
        }

        @Override
        public void set(E element) {
            checkCurrent();
            AbstractList.this.set(current, element);
            expected = modCount;
        }

        @Override
        public void add(E element) {
            Checks.unchanged(modCount, expected);
            AbstractList.this.add(next, element);
            next++;
            edited();
        }

        private void checkCurrent() {
            Checks.state(current >= 0);
            Checks.unchanged(modCount, expected);
        }

        private void edited() {
            current = -1;
            expected = modCount;
        }
    }

    /** A view of a part of a list. */
    private abstract static class Slice<E> extends AbstractList<E> {
        final AbstractList<E> whole;
        final int offset;
        private int size;

        Slice(AbstractList<E> whole, int offset, int size) {
            this.whole = whole;
            this.offset = offset;
            this.size = size;
            modCount = whole.modCount;
        }

        @Override
        public int size() {
            Checks.unchanged(whole.modCount, modCount);
            return size;
        }

        @Override
        public E get(int index) {
            return whole.get(offset + Objects.checkIndex(index, size()));
        }

        @Override
        public E set(int index, E element) {
            E old = whole.set(offset + Objects.checkIndex(index, size()), element);
            resized(0);
            return old;
        }

        @Override
        public void add(int index, E element) {
            Checks.position(index, size());
            whole.add(offset + index, element);
            resized(1);
        }

        @Override
        public E remove(int index) {
            E old = whole.remove(offset + Objects.checkIndex(index, size()));
            resized(-1);
            return old;
        }

        @Override
        protected void removeRange(int from, int to) {
            whole.removeRange(offset + from, offset + to);
            resized(from - to);
        }

        final void resized(int change) {
            size += change;
            modCount = whole.modCount;
        }
    }

    private static final class IndexedSlice<E> extends Slice<E> implements RandomAccess {
        IndexedSlice(AbstractList<E> whole, int offset, int size) {
            super(whole, offset, size);
        }
    }

    /** It is walked with the whole list's iterator, since a look-up by index may take linear time. */
    private static final class LinkedSlice<E> extends Slice<E> {
        LinkedSlice(AbstractList<E> whole, int offset, int size) {
            super(whole, offset, size);
        }

        @Override
        public Iterator<E> iterator() {
            return listIterator(0);
        }

        @Override
        public ListIterator<E> listIterator(int index) {
            Checks.position(index, size());
            ListIterator<E> cursor = whole.listIterator(offset + index);
            return new ListIterator<E>() {
                @Override
                public boolean hasNext() {
                    return nextIndex() < size();
                }

                @Override
                public boolean hasPrevious() {
                    return nextIndex() > 0;
                }

                @Override
                public int nextIndex() {
                    return cursor.nextIndex() - offset;
                }

                @Override
                public int previousIndex() {
                    return nextIndex() - 1;
                }

                @Override
                public E next() {
                    Checks.more(hasNext());
                    return cursor.next();
                }

                @Override
                public E previous() {
                    Checks.more(hasPrevious());
                    return cursor.previous();
                }

                @Override
                public void remove() {
                    cursor.remove();
                    resized(-1);
                }

                @Override
                public void set(E element) {
                    cursor.set(element);
                    resized(0);
                }

                @Override
                public void add(E element) {
                    cursor.add(element);
                    resized(1);
                }
            };
        }
    }
}
