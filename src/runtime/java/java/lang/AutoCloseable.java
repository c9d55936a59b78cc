package java.lang;

import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;
import jtvm.rules.Trait;

/** A resource of a try statement. */
@Rules(is = Trait.EXTENSIBLE, calls = @Calls(to = "close", does = Effect.OPEN))
public interface AutoCloseable {
    void close() throws Exception;
}
