package java.util;

/** An object that tells its observers of changes, the latest observer first. */
public class Observable {
    private final List<Observer> observers = new ArrayList<>();
    private boolean changed;

    public Observable() {}

    public synchronized void addObserver(Observer observer) {
        if (!observers.contains(Objects.requireNonNull(observer))) {
            observers.add(observer);
        }
    }

    public synchronized void deleteObserver(Observer observer) {
        observers.remove(observer);
    }

    public synchronized void deleteObservers() {
        observers.clear();
    }

    public synchronized int countObservers() {
        return observers.size();
    }

    protected synchronized void setChanged() {
        changed = true;
    }

    protected synchronized void clearChanged() {
        changed = false;
    }

    public synchronized boolean hasChanged() {
        return changed;
    }

    public void notifyObservers() {
        notifyObservers(null);
    }

    public void notifyObservers(Object argument) {
        List<Observer> told;
        synchronized (this) {
            if (!changed) {
                return;
            }
            changed = false;
            told = new ArrayList<>(observers);
        }
        for (int i = told.size() - 1; i >= 0; i--) {
            told.get(i).update(this, argument);
        }
    }
}
