package java.util.stream;

import java.util.Spliterator;
import jtvm.stream.Pipeline;

/** Makes streams from spliterators. */
public final class StreamSupport {
    private StreamSupport() {}

    public static <T> Stream<T> stream(Spliterator<T> spliterator, boolean parallel) {
        Stream<T> stream = Pipeline.over(spliterator);
        return parallel ? stream.parallel() : stream;
    }
}
