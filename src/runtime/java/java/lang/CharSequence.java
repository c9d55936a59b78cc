package java.lang;

import java.util.Objects;
import java.util.stream.IntStream;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;

/** Text whose characters can be fetched by index. */
@Rules(calls = @Calls(to = {"length", "charAt", "isEmpty"}, does = Effect.READS))
public interface CharSequence {
    int length();

    char charAt(int index);

    CharSequence subSequence(int start, int end);

    @Override
    String toString();

    default boolean isEmpty() {
        return length() == 0;
    }

    default IntStream chars() {
        return IntStream.range(0, length()).map(index -> charAt(index));
    }

    default IntStream codePoints() {
        return IntStream.iterate(
                        0,
                        index -> index < length(),
                        index -> Character.offsetByCodePoints(this, index, 1))
                .map(index -> Character.codePointAt(this, index));
    }

    static int compare(CharSequence a, CharSequence b) {
        return a.toString().compareTo(b.toString());
    }

    default void getChars(int begin, int end, char[] target, int offset) {
        Objects.checkFromToIndex(begin, end, length());
        Objects.checkFromIndexSize(offset, end - begin, target.length);
        for (int i = begin; i < end; i++) {
            target[offset + i - begin] = charAt(i);
        }
    }
}
