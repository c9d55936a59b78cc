// Top-level classes that make their own threads, and hand over one thing at a time with wait and notify.
class Shelf {
    String pot = null;

    synchronized void place(String fresh) {
        awaitUntilEmptyIs(true);
        pot = fresh;
        System.out.println("thrown: " + fresh);
        notify();
    }

    synchronized String lift() {
        awaitUntilEmptyIs(false);
        String lifted = pot;
        pot = null;
        System.out.println("fired: " + lifted);
        notify();
        return lifted;
    }

    private void awaitUntilEmptyIs(boolean wanted) {
        while ((pot == null) != wanted)
            try {
                wait();
            } catch (InterruptedException e) {
                e.printStackTrace();
            }
    }
}

class Potter implements Runnable {
    Shelf shelf;
    Thread wheel = new Thread(this, "wheel");

    Potter(Shelf shelf) {
        this.shelf = shelf;
    }

    public void run() {
        for (String pot : "cup bowl jug plate vase".split(" ")) shelf.place(pot);
    }
}

class Kiln extends Thread {
    Shelf shelf;

    Kiln(Shelf shelf) {
        this.shelf = shelf;
        setPriority(MAX_PRIORITY);
    }

    public void run() {
        for (String pot = ""; !pot.equals("vase"); ) pot = shelf.lift();
    }
}

public class KilnShelf {
    public static void main(String args[]) throws java.lang.InterruptedException {
        Shelf shelf = new Shelf();
        Potter potter = new Potter(shelf);
        Kiln kiln = new Kiln(shelf);
        System.out.println(Thread.currentThread() + " " + potter.wheel);
        System.out.println(kiln + " " + kiln.getState());
        kiln.start();
        potter.wheel.start();
        potter.wheel.join();
        kiln.join();
        System.out.println(kiln + " " + kiln.getState() + " " + kiln.getThreadGroup());
    }
}
