package java.util.concurrent.locks;

import java.io.Serializable;
import jtvm.sync.Gate;
import jtvm.vm.Concurrent;

/** A synchroniser that records which thread owns it. */
@Concurrent
public abstract class AbstractOwnableSynchronizer implements Serializable {
    final Gate gate = new Gate(this);

    protected AbstractOwnableSynchronizer() {}

    protected final void setExclusiveOwnerThread(Thread thread) {
        synchronized (gate) {
            gate.owner = thread;
        }
    }

    protected final Thread getExclusiveOwnerThread() {
        synchronized (gate) {
            return gate.owner;
        }
    }
}
