package java.util;

import java.util.function.Consumer;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.rules.Trait;

/** A cursor over the elements of a collection. */
@Rules(is = Trait.EXTENSIBLE, overridable = "remove", calls = {
    @Calls(to = {"hasNext", "next", "remove"}, does = {Effect.WRITES, Effect.COMPARES, Effect.OPEN}),
})
public interface Iterator<E> {
    boolean hasNext();

    E next();

    default void remove() {
        throw new UnsupportedOperationException("remove");
    }

    default void forEachRemaining(Consumer<? super E> action) {
        Objects.requireNonNull(action);
        while (hasNext()) {
            action.accept(next());
        }
    }
}
