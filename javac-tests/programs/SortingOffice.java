// Clerks who share a sack of letters, in the style of Java 1.4, with raw types and explicit boxing.
import java.util.*;

public class SortingOffice {
    private static final Object CLOSING_TIME = new Object();
    private final LinkedList sack = new LinkedList();
    private final Vector clerks = new Vector();

    private synchronized void drop(Object letter) {
        sack.addLast(letter);
        if (letter == CLOSING_TIME) notifyAll();
        else notify();
    }

    /** The notice of closing time stays in the sack, for every clerk to see. */
    private synchronized Object draw() throws InterruptedException {
        while (sack.isEmpty()) wait();
        return sack.getFirst() == CLOSING_TIME ? CLOSING_TIME : sack.removeFirst();
    }

    private class Clerk extends Thread {
        public void run() {
            try {
                for (Object letter; (letter = draw()) != CLOSING_TIME; ) ((Runnable) letter).run();
            } catch (InterruptedException ignored) {
            }
        }
    }

    public static void main(String[] args) throws Exception {
        SortingOffice office = new SortingOffice();
        for (int desk = 0; desk < 3; desk++) {
            Clerk clerk = office.new Clerk();
            office.clerks.addElement(clerk);
            clerk.start();
        }
        final Hashtable postage = new Hashtable();
        for (int i = 0; i < 8; i++) {
            final Integer ounces = new Integer(i);
            office.drop(new Runnable() {
                public void run() {
                    postage.put(ounces, new Long(ounces.intValue() * 7 % 10));
                }
            });
        }
        office.drop(CLOSING_TIME);
        for (Enumeration all = office.clerks.elements(); all.hasMoreElements(); ) ((Thread) all.nextElement()).join();
        System.out.println(postage);

        List prices = new ArrayList(postage.values());
        Collections.sort(prices, new Comparator() {
            public int compare(Object a, Object b) {
                return ((Comparable) a).compareTo(b);
            }
        });
        for (Iterator it = prices.iterator(); it.hasNext(); ) System.out.print(it.next() + (it.hasNext() ? "," : "\n"));
    }
}
