package java.lang;

import jtvm.lang.Support;
import jtvm.lang.Vm;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.vm.Intrinsic;

/** What every other class extends. */
@Rules(is = Trait.EXTENSIBLE, overridable = {"toString", "hashCode", "equals(java.lang.Object)"}, calls = {
    @Calls(to = "toString", does = {Effect.PRINTS, Effect.INSPECTS_RECEIVER}),
    @Calls(to = {"equals", "hashCode"}, does = {Effect.COMPARES, Effect.INSPECTS_RECEIVER}),
    @Calls(to = "wait", does = {Effect.BLOCKS, Effect.WAITS}),
    @Calls(to = {"<init>", "getClass", "notify", "notifyAll"}),
})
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
