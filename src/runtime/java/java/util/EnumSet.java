package java.util;

import java.io.Serializable;

/** A set of the constants of one enum, in their order. */
public abstract class EnumSet<E extends Enum<E>> extends AbstractSet<E>
        implements Cloneable, Serializable {
    final Class<E> type;

    EnumSet(Class<E> type) {
        this.type = type;
    }

    public static <E extends Enum<E>> EnumSet<E> noneOf(Class<E> type) {
        return new Members<>(type);
    }

    public static <E extends Enum<E>> EnumSet<E> allOf(Class<E> type) {
        return filled(type, Arrays.asList(type.getEnumConstants()));
    }

    public static <E extends Enum<E>> EnumSet<E> copyOf(EnumSet<E> source) {
        return filled(source.type, source);
    }

    public static <E extends Enum<E>> EnumSet<E> copyOf(Collection<E> source) {
        if (source instanceof EnumSet) {
            return copyOf((EnumSet<E>) source);
        }
        if (source.isEmpty()) {
            throw new IllegalArgumentException("Collection is empty");
        }
        return filled(source.iterator().next().getDeclaringClass(), source);
    }

    public static <E extends Enum<E>> EnumSet<E> complementOf(EnumSet<E> source) {
        EnumSet<E> rest = allOf(source.type);
        rest.removeAll(source);
        return rest;
    }

    public static <E extends Enum<E>> EnumSet<E> range(E first, E last) {
        if (first.compareTo(last) > 0) {
            throw new IllegalArgumentException(first + " > " + last);
        }
        return copyOf(
                Arrays.asList(first.getDeclaringClass().getEnumConstants())
                        .subList(first.ordinal(), last.ordinal() + 1));
    }

    public static <E extends Enum<E>> EnumSet<E> of(E a) {
        return copyOf(List.of(a));
    }

    public static <E extends Enum<E>> EnumSet<E> of(E a, E b) {
        return copyOf(List.of(a, b));
    }

    public static <E extends Enum<E>> EnumSet<E> of(E a, E b, E c) {
        return copyOf(List.of(a, b, c));
    }

    public static <E extends Enum<E>> EnumSet<E> of(E a, E b, E c, E d) {
        return copyOf(List.of(a, b, c, d));
    }

    public static <E extends Enum<E>> EnumSet<E> of(E a, E b, E c, E d, E e) {
        return copyOf(List.of(a, b, c, d, e));
    }

    @SafeVarargs
    public static <E extends Enum<E>> EnumSet<E> of(E first, E... rest) {
        EnumSet<E> set = of(first);
        set.addAll(Arrays.asList(rest));
        return set;
    }

    @Override
    public EnumSet<E> clone() {
        return copyOf(this);
    }

    private static <E extends Enum<E>> EnumSet<E> filled(Class<E> type, Collection<E> elements) {
        EnumSet<E> set = noneOf(type);
        set.addAll(elements);
        return set;
    }

    private static final class Members<E extends Enum<E>> extends EnumSet<E> {
        private final EnumMap<E, Object> map;

        Members(Class<E> type) {
            super(type);
            map = new EnumMap<>(type);
        }

        @Override
        public int size() {
            return map.size();
        }

        @Override
        public boolean contains(Object element) {
            return map.containsKey(element);
        }

        @Override
        public boolean add(E element) {
            return map.put(element, this) == null;
        }

        @Override
        public boolean remove(Object element) {
            return map.remove(element) != null;
        }

        @Override
        public Iterator<E> iterator() {
            return map.keySet().iterator();
        }
    }
}
