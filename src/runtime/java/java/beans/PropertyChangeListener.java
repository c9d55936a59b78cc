package java.beans;

import java.util.EventListener;

/** Hears of changes to a bean's properties. */
public interface PropertyChangeListener extends EventListener {
    void propertyChange(PropertyChangeEvent event);
}
