package java.lang;

import jtvm.lang.Support;
import jtvm.lang.Vm;
import jtvm.vm.Intrinsic;

/** What every other class extends. */
public class Object {
    public Object() {}

    public final native Class<?> getClass();

    public native int hashCode();

    @Intrinsic("notify")
    public final native void notify();

    @Intrinsic("notify")
    public final native void notifyAll();

    public boolean equals(Object other) {
        return this == other;
    }

    public String toString() {
        return getClass().getName() + "@" + Integer.toHexString(hashCode());
    }

    protected Object clone() throws CloneNotSupportedException {
        if (!(this instanceof Cloneable)) {
            throw new CloneNotSupportedException(getClass().getName());
        }
        return Vm.shallowCopy(this);
    }

    public final void wait() throws InterruptedException {
        Vm.await(this, Vm.FOREVER, true);
    }

    public final void wait(long millis) throws InterruptedException {
        wait(millis, 0);
    }

    public final void wait(long millis, int nanos) throws InterruptedException {
        long timeout = Support.timeout(millis, nanos);
        Vm.await(this, timeout == 0 ? Vm.FOREVER : timeout, true);
    }

    protected void finalize() throws Throwable {}
}
