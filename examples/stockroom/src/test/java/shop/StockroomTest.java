package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class StockroomTest {
    private final Stockroom stock = new Stockroom();
    private final ExecutorService clerk = Executors.newSingleThreadExecutor();

    @AfterEach
    void sendClerkHome() {
        clerk.shutdown();
    }

    @Test
    void emptyShelfGivesNothing() {
        assertFalse(stock.take("lamp"));
    }

    @Test
    void deliveriesAddUp() throws Exception {
        Future<?> other = clerk.submit(() -> stock.deliver("lamp", 2));
        stock.deliver("lamp", 3);
        other.get();
        assertEquals(5, stock.count("lamp"));
    }

    @Test
    void lastLampIsSoldOnce() throws Exception {
        stock.deliver("lamp", 1);
        Future<Boolean> other = clerk.submit(() -> stock.take("lamp"));
        boolean mine = stock.take("lamp");
        assertEquals(!mine, other.get());
    }
}
