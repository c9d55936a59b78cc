// Parsers as generic functional interfaces, composed through inference.
import java.util.*;
import java.util.function.*;

public class ParserCombinators {
    record Result<T>(T value, String rest) {
        <U> Result<U> map(Function<? super T, ? extends U> f) {
            return new Result<>(f.apply(value), rest);
        }
    }

    interface Parser<T> extends Function<String, Optional<Result<T>>> {
        default <U> Parser<U> map(Function<? super T, ? extends U> f) {
            return s -> apply(s).map(r -> r.map(f));
        }

        default <U> Parser<U> flatMap(Function<T, Parser<U>> f) {
            return s -> apply(s).flatMap(r -> f.apply(r.value()).apply(r.rest()));
        }

        default Parser<T> or(Supplier<Parser<T>> other) {
            return s -> apply(s).or(() -> other.get().apply(s));
        }

        static <T> Parser<T> pure(T v) {
            return s -> Optional.of(new Result<>(v, s));
        }
    }

    static Parser<Character> one(Predicate<Character> p) {
        return s ->
                s.isEmpty() || !p.test(s.charAt(0))
                        ? Optional.empty()
                        : Optional.of(new Result<>(s.charAt(0), s.substring(1)));
    }

    static Parser<Character> sym(char c) {
        return one(x -> x == c);
    }

    static <T> Parser<T> chain(Parser<T> item, Parser<BinaryOperator<T>> op) {
        return item.flatMap(first -> more(first, item, op));
    }

    static <T> Parser<T> more(T left, Parser<T> item, Parser<BinaryOperator<T>> op) {
        return op.flatMap(f -> item.flatMap(right -> more(f.apply(left, right), item, op)))
                .or(() -> Parser.pure(left));
    }

    static final Map<Character, BinaryOperator<Integer>> OPS =
            Map.of('+', Integer::sum, '-', (a, b) -> a - b, '*', Math::multiplyExact);

    static Parser<Integer> atom() {
        return one(Character::isDigit)
                .map(Character::getNumericValue)
                .or(() -> sym('(').flatMap(open -> expr()).flatMap(v -> sym(')').map(close -> v)));
    }

    static Parser<Integer> expr() {
        return chain(
                chain(atom(), sym('*').map(OPS::get)),
                one(c -> "+-".indexOf(c) >= 0).map(OPS::get));
    }

    public static void main(String[] args) {
        for (var s : List.of("1+2*3", "(1+2)*3-4-1", "2*(3", "x"))
            System.out.println(expr().apply(s).map(Object::toString).orElse("no parse"));
    }
}
