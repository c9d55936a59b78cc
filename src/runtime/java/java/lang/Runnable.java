package java.lang;

import jtvm.rules.Rules;
import jtvm.rules.Trait;

/** An action without a result. */
@Rules(is = Trait.FUNCTIONAL)
@FunctionalInterface
public interface Runnable {
    void run();
}
