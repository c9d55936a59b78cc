// The message of a NullPointerException names the expression that was null.
public class NullCauses {
    static class Node {
        Node next;
        int value;
        long[][] table = new long[2][];

        Node following() {
            return next;
        }
    }

    static Node root = new Node();
    static Node none;
    static int index = 1;

    static void show(Runnable failing) {
        try {
            failing.run();
        } catch (NullPointerException e) {
            System.out.println(e.getMessage());
        }
    }

    public static void main(String[] args) {
        show(() -> System.out.println(root.next.value));
        show(() -> root.next.next = root);
        show(() -> index = index + root.following().value);
        show(() -> root.table[index][0] = 1);
        show(() -> index = root.table[0].length);
        show(() -> root.following().following());
        show(() -> none.table[index > 0 ? 1 : 0] = null);
        show(() -> (index > 0 ? none : root).following());
        show(() -> { synchronized (root.next) { index++; } });
        show(() -> { throw null; });
    }
}
