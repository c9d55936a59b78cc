package java.lang;

import java.util.Arrays;
import java.util.List;
import jtvm.lang.Vm;
import jtvm.sync.Gate;
import jtvm.vm.LockedByJdk;

/** A named set of threads and of further groups. */
@LockedByJdk
public class ThreadGroup implements Thread.UncaughtExceptionHandler {
    private static final ThreadGroup MAIN = new ThreadGroup(new ThreadGroup(), "main");
    private final ThreadGroup parent;
    private final String name;
    private final Gate gate = new Gate(this);
    private int maxPriority = Thread.MAX_PRIORITY;
    private ThreadGroup[] children = new ThreadGroup[0];

    private ThreadGroup() {
        parent = null;
        name = "system";
    }

    public ThreadGroup(String name) {
        this(of(Thread.currentThread()), name);
    }

    public ThreadGroup(ThreadGroup parent, String name) {
        this.parent = parent;
        this.name = name;
        synchronized (parent.gate) {
            maxPriority = parent.maxPriority;
            parent.children = Arrays.copyOf(parent.children, parent.children.length + 1);
            parent.children[parent.children.length - 1] = this;
        }
    }

    static ThreadGroup forVirtualThreads() {
        return new ThreadGroup(MAIN.parent, "VirtualThreads");
    }

    static ThreadGroup of(Thread thread) {
        return thread.group == null ? MAIN : thread.group;
    }

    public final String getName() {
        return name;
    }

    public final ThreadGroup getParent() {
        return parent;
    }

    public final int getMaxPriority() {
        synchronized (gate) {
            return maxPriority;
        }
    }

    public final void setMaxPriority(int priority) {
        if (priority < Thread.MIN_PRIORITY || priority > Thread.MAX_PRIORITY) {
            return;
        }
        int allowed = parent == null ? priority : Math.min(priority, parent.getMaxPriority());
        synchronized (gate) {
            maxPriority = allowed;
        }
        for (ThreadGroup child : children()) {
            child.setMaxPriority(priority);
        }
    }

    public final boolean parentOf(ThreadGroup group) {
        return group != null && (group == this || parentOf(group.parent));
    }

    public int activeCount() {
        return members().size();
    }

    public int activeGroupCount() {
        int count = 0;
        for (ThreadGroup child : children()) {
            count += 1 + child.activeGroupCount();
        }
        return count;
    }

    public int enumerate(Thread[] target) {
        List<Thread> members = members();
        int count = Math.min(members.size(), target.length);
        System.arraycopy(members.toArray(), 0, target, 0, count);
        return count;
    }

    public final void interrupt() {
        for (Thread thread : members()) {
            thread.interrupt();
        }
    }

    public void list() {
        list("");
    }

    @Override
    public void uncaughtException(Thread thread, Throwable exception) {
        if (parent != null) {
            parent.uncaughtException(thread, exception);
            return;
        }
        Thread.UncaughtExceptionHandler fallback = Thread.getDefaultUncaughtExceptionHandler();
        if (fallback != null) {
            fallback.uncaughtException(thread, exception);
        } else {
            System.err.print(
                    "Exception in thread \"" + thread.getName() + "\" " + TraceText.of(exception));
        }
    }

    @Override
    public String toString() {
        return getClass().getName() + "[name=" + name + ",maxpri=" + getMaxPriority() + "]";
    }

    private void list(String indent) {
        System.out.println(indent + this);
        for (Thread thread : members()) {
            if (of(thread) == this) {
                System.out.println(indent + "    " + thread);
            }
        }
        for (ThreadGroup child : children()) {
            child.list(indent + "    ");
        }
    }

    private ThreadGroup[] children() {
        synchronized (gate) {
            return children.clone();
        }
    }

    private List<Thread> members() {
        if (parent == null) {
            Vm.assume("the JVM has no threads of its own");
        }
        List<Thread> members = ShutdownHooks.programThreads();
        members.removeIf(thread -> !parentOf(of(thread)));
        return members;
    }
}
