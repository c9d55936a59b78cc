package java.util.concurrent;

import jtvm.rules.Rules;
import jtvm.rules.Trait;

/** A task with a result. */
@Rules(is = Trait.FUNCTIONAL)
@FunctionalInterface
public interface Callable<V> {
    V call() throws Exception;
}
