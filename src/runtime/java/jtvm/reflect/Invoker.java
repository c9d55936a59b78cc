package jtvm.reflect;

/** Calls one method or constructor. The VM generates a subclass for each. */
public abstract class Invoker {
    /** The arguments are boxed as exactly the parameters' types, and so is the result. */
    public abstract Object call(Object receiver, Object[] arguments) throws Throwable;
}
