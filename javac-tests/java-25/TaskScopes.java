import java.util.concurrent.StructuredTaskScope.Joiner;
import java.util.concurrent.StructuredTaskScope.Subtask;

/** Structured concurrency: the joiners, cancellation, inherited bindings, and the rules of structure. */
final ScopedValue<String> user = ScopedValue.newInstance();

void main() throws Exception {
    attempt(() -> {
        try (var scope = StructuredTaskScope.open(Joiner.<Integer>allSuccessfulOrThrow())) {
            scope.fork(() -> after(30, 1));
            scope.fork(() -> after(0, 2));
            return scope.join().map(Subtask::get).toList();
        }
    });
    attempt(() -> {
        try (var scope = StructuredTaskScope.open(Joiner.<Integer>anySuccessfulResultOrThrow())) {
            Subtask<Integer> slow = scope.fork(() -> after(600_000, 1));
            scope.fork(() -> 1 / after(0, 0));
            scope.fork(() -> after(10, 3));
            return scope.join() + " " + slow.state() + " " + scope.isCancelled();
        }
    });
    attempt(() -> {
        try (var scope = StructuredTaskScope.open()) {
            scope.fork(() -> after(600_000, 1));
            scope.fork(() -> 1 / after(0, 0));
            return scope.join();
        }
    });
    attempt(() -> {
        try (var scope = StructuredTaskScope.open(Joiner.awaitAll(), it -> it.withTimeout(Duration.ofMillis(20)))) {
            scope.fork(() -> after(600_000, 1));
            return scope.join();
        }
    });
    attempt(() -> ScopedValue.where(user, "ada").call(() -> {
        try (var scope = StructuredTaskScope.open()) {
            Subtask<String> name = scope.fork(() -> user.get() + Thread.currentThread().isVirtual());
            attempt(name::get);
            attempt(() -> ScopedValue.where(user, "other").call(() -> scope.fork(() -> 1)));
            scope.join();
            attempt(scope::join);
            return name.get();
        }
    }));
    attempt(() -> {
        try (var scope = StructuredTaskScope.open()) {
            return scope.fork(() -> 1);
        }
    });
    attempt(() -> {
        try (var outer = StructuredTaskScope.open()) {
            return StructuredTaskScope.open().isCancelled();
        }
    });
    attempt(() -> {
        try (var scope = StructuredTaskScope.open()) {
            scope.fork(() -> scope.fork(() -> 1));
            return scope.join();
        }
    });
}

int after(long millis, int result) throws InterruptedException {
    Thread.sleep(millis);
    return result;
}

void attempt(Callable<Object> action) {
    try {
        IO.println(action.call());
    } catch (Exception failure) {
        IO.println(failure.getClass().getSimpleName() + " from " + failure.getCause());
    }
}
