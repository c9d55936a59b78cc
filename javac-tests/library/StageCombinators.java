// The order in which stages fire, and how failures travel through them.
import java.util.*;
import java.util.concurrent.*;

public class StageCombinators {
    static void show(java.util.concurrent.Callable<?> action) {
        try {
            System.out.println(action.call());
        } catch (Exception e) {
            System.out.println(e);
        }
    }

    public static void main(String[] args) throws Exception {
        CompletableFuture<Integer> root = new CompletableFuture<>();
        root.thenRun(() -> System.out.println("root 1"));
        CompletableFuture<Integer> middle = root.thenApply(n -> n + 1);
        for (int i = 1; i <= 3; i++) {
            int id = i;
            middle.thenRun(() -> System.out.println("middle " + id));
        }
        root.thenRun(() -> System.out.println("root 2"));
        root.complete(1);
        CompletableFuture<Integer> start = new CompletableFuture<>(), end = start;
        for (int i = 0; i < 20_000; i++) end = end.thenApply(n -> n + 1);
        start.complete(0);
        System.out.println(end.join());
        CompletableFuture<Integer>
                bad = CompletableFuture.failedFuture(new IllegalStateException("bad")),
                good = CompletableFuture.completedFuture(2),
                never = new CompletableFuture<>();
        show(() -> bad.get());
        show(() -> bad.join());
        show(() -> bad.handle((v, e) -> e).join());
        show(() -> bad.thenApply(n -> n).handle((v, e) -> e).join());
        show(() -> good.thenCombine(bad, Integer::sum).get());
        show(() -> bad.thenCombine(never, Integer::sum).isDone());
        show(() -> good.thenCompose(n -> bad).exceptionally(e -> e.getMessage().length()).join());
        show(() -> never.applyToEither(good, n -> n * 2).join());
        show(() -> CompletableFuture.anyOf(never, good).join());
        show(() -> CompletableFuture.allOf(good, bad).join());
        show(() -> bad.exceptionallyCompose(e -> good).join());
        show(
                () ->
                        good.whenComplete(
                                        (v, e) -> {
                                            throw new ArithmeticException("late");
                                        })
                                .get());
        show(() -> never.copy().orTimeout(20, TimeUnit.MILLISECONDS).get());
        show(() -> never.copy().completeOnTimeout(9, 20, TimeUnit.MILLISECONDS).join());
        show(
                () ->
                        CompletableFuture.supplyAsync(
                                        () -> "later",
                                        CompletableFuture.delayedExecutor(
                                                20, TimeUnit.MILLISECONDS))
                                .join());
        show(() -> never.get(1, TimeUnit.MILLISECONDS));
        CompletableFuture<Integer> child = never.thenApply(n -> n);
        show(() -> never.cancel(true) + " " + child.isCancelled());
        show(() -> never.join());
        show(() -> child.get());
    }
}
