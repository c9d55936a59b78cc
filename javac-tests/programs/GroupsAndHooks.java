// Thread groups, inherited thread-locals, thread states and a shutdown hook.
public class GroupsAndHooks {
    static final InheritableThreadLocal<StringBuffer> TRAIL =
            new InheritableThreadLocal<>() {
                @Override
                protected StringBuffer childValue(StringBuffer parent) {
                    return new StringBuffer(parent).append(">child");
                }
            };

    static void awaitState(Thread t, Thread.State state) {
        while (t.getState() != state) Thread.yield();
        System.out.println(t.getName() + " is " + state);
    }

    public static void main(String[] args) throws Exception {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("hook")));
        TRAIL.set(new StringBuffer("main"));
        ThreadGroup group =
                new ThreadGroup("workers") {
                    @Override
                    public void uncaughtException(Thread t, Throwable e) {
                        System.out.println(getName() + " lost " + t.getName() + ": " + e);
                    }
                };
        group.setMaxPriority(3);
        Object door = new Object();
        Thread t =
                new Thread(
                        group,
                        () -> {
                            synchronized (door) {
                                System.out.println(TRAIL.get());
                            }
                            try {
                                Thread.sleep(100_000);
                            } catch (InterruptedException e) {
                                throw new IllegalStateException(e.getMessage());
                            }
                        },
                        "w");
        synchronized (door) {
            t.start();
            awaitState(t, Thread.State.BLOCKED);
        }
        awaitState(t, Thread.State.TIMED_WAITING);
        System.out.println(t + " " + group.activeCount() + " " + group.getParent().getName());
        group.interrupt();
        t.join();
        Thread main = Thread.currentThread();
        new Thread(
                        () -> {
                            while (main.isAlive()) Thread.yield();
                            System.out.println("after main");
                        })
                .start();
    }
}
