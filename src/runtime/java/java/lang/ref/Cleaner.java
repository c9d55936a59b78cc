package java.lang.ref;

import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;

/** Runs actions in a thread of its own, once their objects are gone. */
public final class Cleaner {
    /** An action that has been registered. */
    public interface Cleanable {
        void clean();
    }

    private final class Registered extends PhantomReference<Object> implements Cleanable {
        private final Runnable action;

        Registered(Object object, Runnable action) {
            super(object, queue);
            this.action = action;
        }

        @Override
        public void clean() {
            if (pending.remove(this)) {
                clear();
                action.run();
            }
        }
    }

    private final ReferenceQueue<Object> queue = new ReferenceQueue<>();
    private final Set<Registered> pending = ConcurrentHashMap.newKeySet();

    private Cleaner() {}

    public static Cleaner create() {
        return create(Executors.defaultThreadFactory());
    }

    public static Cleaner create(ThreadFactory factory) {
        Cleaner cleaner = new Cleaner();
        Thread thread = factory.newThread(cleaner::serve);
        thread.setDaemon(true);
        thread.start();
        return cleaner;
    }

    public Cleanable register(Object object, Runnable action) {
        Registered registered = new Registered(Objects.requireNonNull(object), Objects.requireNonNull(action));
        pending.add(registered);
        return registered;
    }

    private void serve() {
        while (true) {
            try {
                ((Cleanable) queue.remove()).clean();
            } catch (Throwable ignored) {
                // The API says that an action's exceptions are dropped.
            }
        }
    }
}
