package java.beans;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The listeners of one bean. They are called with no lock held. */
public class PropertyChangeSupport implements Serializable {
    /** A null name stands for all properties. */
    private record Subscription(String name, PropertyChangeListener listener) {}

    private final Object source;
    private final List<Subscription> subscriptions = new ArrayList<>();

    public PropertyChangeSupport(Object source) {
        this.source = Objects.requireNonNull(source);
    }

    public void addPropertyChangeListener(PropertyChangeListener listener) {
        add(null, listener);
    }

    public void addPropertyChangeListener(String name, PropertyChangeListener listener) {
        if (name != null) {
            add(name, listener);
        }
    }

    public void removePropertyChangeListener(PropertyChangeListener listener) {
        remove(null, listener);
    }

    public void removePropertyChangeListener(String name, PropertyChangeListener listener) {
        if (name != null) {
            remove(name, listener);
        }
    }

    public boolean hasListeners(String name) {
        return !listenersOf(null).isEmpty() || !listenersOf(name).isEmpty();
    }

    public void firePropertyChange(String name, Object oldValue, Object newValue) {
        firePropertyChange(new PropertyChangeEvent(source, name, oldValue, newValue));
    }

    public void firePropertyChange(String name, int oldValue, int newValue) {
        firePropertyChange(name, (Object) oldValue, (Object) newValue);
    }

    public void firePropertyChange(String name, boolean oldValue, boolean newValue) {
        firePropertyChange(name, (Object) oldValue, (Object) newValue);
    }

    public void firePropertyChange(PropertyChangeEvent event) {
        if (event.getOldValue() != null && event.getOldValue().equals(event.getNewValue())) {
            return;
        }
        List<PropertyChangeListener> listeners = listenersOf(null);
        if (event.getPropertyName() != null) {
            listeners.addAll(listenersOf(event.getPropertyName()));
        }
        for (PropertyChangeListener listener : listeners) {
            listener.propertyChange(event);
        }
    }

    private void add(String name, PropertyChangeListener listener) {
        synchronized (subscriptions) {
            if (listener != null) {
                subscriptions.add(new Subscription(name, listener));
            }
        }
    }

    private void remove(String name, PropertyChangeListener listener) {
        synchronized (subscriptions) {
            subscriptions.remove(new Subscription(name, listener));
        }
    }

    private List<PropertyChangeListener> listenersOf(String name) {
        List<PropertyChangeListener> listeners = new ArrayList<>();
        synchronized (subscriptions) {
            for (Subscription subscription : subscriptions) {
                if (Objects.equals(subscription.name(), name)) {
                    listeners.add(subscription.listener());
                }
            }
        }
        return listeners;
    }
}
