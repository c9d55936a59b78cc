/** Three philosophers who each lift the left fork first. Most runs end well. */
public class Philosophers {
    static class Fork {}

    static void dine(Fork left, Fork right) {
        synchronized (left) {
            synchronized (right) {
                System.out.println(Thread.currentThread().getName() + " eats");
            }
        }
    }

    public static void main(String[] args) {
        String[] names = {"Plato", "Hume", "Kant"};
        Fork[] forks = {new Fork(), new Fork(), new Fork()};
        for (int seat = 0; seat < 3; seat++) {
            Fork left = forks[seat], right = forks[(seat + 1) % 3];
            new Thread(() -> dine(left, right), names[seat]).start();
        }
    }
}
