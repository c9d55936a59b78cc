// Two traders barter through an Exchanger, and report through queues that hand over synchronously.
import java.util.*;
import java.util.concurrent.*;

public class BorderMarket {
    public static void main(String[] args) throws Exception {
        Exchanger<List<String>> bridge = new Exchanger<>();
        BlockingQueue<String> customs = new SynchronousQueue<>();
        TransferQueue<String> farewells = new LinkedTransferQueue<>();
        System.out.println(customs.offer("nobody") + " " + farewells.tryTransfer("nobody"));

        ExecutorService traders = Executors.newCachedThreadPool();
        Future<List<String>> farmer = traders.submit(() -> {
            List<String> bought = new ArrayList<>();
            for (String crop : List.of("rye", "figs", "wool")) bought.addAll(bridge.exchange(List.of(crop, crop)));
            return bought;
        });
        Future<Void> smith = traders.submit(() -> {
            for (char size = 'a'; size < 'd'; size++) {
                List<String> tools = new LinkedList<>(List.of("nail " + size));
                customs.put(tools + " for " + bridge.exchange(tools));
            }
            farewells.transfer("sold out");
            return null;
        });
        for (int deal = 0; deal < 3; deal++) System.out.println(customs.take());
        System.out.println(farewells.take() + " " + smith.get() + " " + farmer.get());
        try {
            bridge.exchange(null, 5, TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            System.out.println("alone");
        }
        traders.shutdownNow();
    }
}
