package java.lang;

import java.util.Iterator;
import java.util.Objects;
import java.util.Spliterator;
import java.util.function.Consumer;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.rules.Trait;
import jtvm.util.IteratorSpliterator;

/** The subject of a for-each loop. */
@Rules(is = Trait.EXTENSIBLE, calls = @Calls(to = "iterator", does = {Effect.WRITES, Effect.VIEW, Effect.OPEN}))
public interface Iterable<T> {
    Iterator<T> iterator();

    default void forEach(Consumer<? super T> action) {
        Objects.requireNonNull(action);
        for (T element : this) {
            action.accept(element);
        }
    }

    default Spliterator<T> spliterator() {
        return new IteratorSpliterator<>(iterator(), Long.MAX_VALUE, 0);
    }
}
