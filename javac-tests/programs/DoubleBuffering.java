// Two threads swap a full buffer for an empty one, and hand results over synchronously.
import java.util.*;
import java.util.concurrent.*;

public class DoubleBuffering {
    public static void main(String[] args) throws Exception {
        Exchanger<List<Character>> exchanger = new Exchanger<>();
        BlockingQueue<String> handoff = new SynchronousQueue<>();
        TransferQueue<String> receipts = new LinkedTransferQueue<>();
        System.out.println(handoff.offer("nobody") + " " + receipts.tryTransfer("nobody"));
        ExecutorService pool = Executors.newCachedThreadPool();
        pool.submit(
                () -> {
                    List<Character> buffer = new ArrayList<>();
                    for (char c = 'a'; c < 'm'; c++) {
                        buffer.add(c);
                        if (buffer.size() == 4) buffer = exchanger.exchange(buffer);
                    }
                    return buffer;
                });
        Future<Void> drainer =
                pool.submit(
                        () -> {
                            List<Character> buffer = new LinkedList<>();
                            for (int i = 0; i < 3; i++) {
                                buffer = exchanger.exchange(buffer);
                                handoff.put(buffer.toString());
                                buffer.clear();
                            }
                            receipts.transfer("done");
                            return null;
                        });
        for (int i = 0; i < 3; i++) System.out.println(handoff.take());
        System.out.println(receipts.take() + " " + drainer.get());
        try {
            exchanger.exchange(null, 5, TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            System.out.println("alone");
        }
        pool.shutdownNow();
    }
}
