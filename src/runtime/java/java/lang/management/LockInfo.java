package java.lang.management;

import java.util.Objects;

/** Names a lock by its class and its identity hash. */
public class LockInfo {
    private final String className;
    private final int identityHashCode;

    public LockInfo(String className, int identityHashCode) {
        this.className = Objects.requireNonNull(className);
        this.identityHashCode = identityHashCode;
    }

    public String getClassName() {
        return className;
    }

    public int getIdentityHashCode() {
        return identityHashCode;
    }

    @Override
    public String toString() {
        return className + "@" + Integer.toHexString(identityHashCode);
    }
}
