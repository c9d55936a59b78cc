// A search tree with an inner iterator, a generic visitor and wildcard helpers.
import java.util.*;
import java.util.function.*;

public class GenericTree<K extends Comparable<? super K>, V> implements Iterable<Map.Entry<K, V>> {
    private class Node extends AbstractMap.SimpleEntry<K, V> {
        Node left, right;

        Node(K k, V v) {
            super(k, v);
        }
    }

    private Node root;

    GenericTree<K, V> put(K k, V v) {
        root = put(root, k, v);
        return this;
    }

    private Node put(Node n, K k, V v) {
        if (n == null) return new Node(k, v);
        int c = k.compareTo(n.getKey());
        if (c < 0) n.left = put(n.left, k, v);
        else if (c > 0) n.right = put(n.right, k, v);
        else n.setValue(v);
        return n;
    }

    interface Fold<V, R> {
        R apply(R left, V value, R right);
    }

    <R> R fold(R empty, Fold<? super V, R> f) {
        class Walker {
            R walk(Node n) {
                return n == null ? empty : f.apply(walk(n.left), n.getValue(), walk(n.right));
            }
        }
        return new Walker().walk(root);
    }

    public Iterator<Map.Entry<K, V>> iterator() {
        return new Iterator<>() {
            final Stack<Node> path = new Stack<>();

            {
                descend(root);
            }

            private void descend(Node n) {
                for (; n != null; n = n.left) path.push(n);
            }

            public boolean hasNext() {
                return !path.empty();
            }

            public Node next() {
                Node n = path.pop();
                descend(n.right);
                return n;
            }
        };
    }

    static double total(Iterable<? extends Map.Entry<?, ? extends Number>> entries) {
        double sum = 0;
        for (var e : entries) sum += e.getValue().doubleValue();
        return sum;
    }

    static <T, C extends Collection<? super T>> C drain(Iterable<T> from, Supplier<C> factory) {
        C c = factory.get();
        from.forEach(c::add);
        return c;
    }

    public static void main(String[] args) {
        var tree =
                new GenericTree<String, Number>()
                        .put("m", 1)
                        .put("c", 2.5)
                        .put("x", 3L)
                        .put("a", (byte) 4)
                        .put("c", 0.5f);
        System.out.println(drain(tree, ArrayList::new) + " " + total(tree));
        int height = tree.fold(0, (l, v, r) -> 1 + Math.max(l, r));
        System.out.println(height + tree.fold("", (l, v, r) -> "(" + l + v + r + ")"));
        try {
            tree.iterator().remove();
        } catch (UnsupportedOperationException e) {
            System.out.println(e);
        }
    }
}
