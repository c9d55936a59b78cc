package java.util.concurrent;

import java.util.ArrayList;
import java.util.List;
import jtvm.vm.Concurrent;

/** Threads that each run one task. There may be millions, so each can leave in constant time. A gate guards it. */
@Concurrent
final class Crew {
    private Member newest;

    /** A thread's place in a crew, which is also what the thread runs. */
    abstract static class Member implements Runnable {
        Thread thread;
        private Member older;
        private Member newer;
    }

    boolean isEmpty() {
        return newest == null;
    }

    void add(Member member) {
        member.older = newest;
        if (newest != null) {
            newest.newer = member;
        }
        newest = member;
    }

    void remove(Member member) {
        if (member.older != null) {
            member.older.newer = member.newer;
        }
        if (member.newer != null) {
            member.newer.older = member.older;
        } else {
            newest = member.older;
        }
        member.older = null;
        member.newer = null;
    }

    /** Oldest first. They are to be interrupted outside the gate, since the JDK takes one after the other. */
    List<Thread> threads() {
        List<Thread> threads = new ArrayList<>();
        for (Member member = newest; member != null; member = member.older) {
            threads.add(member.thread);
        }
        return threads.reversed();
    }

    /** Makes the member's thread, or refuses the task. */
    static void hire(Member member, ThreadFactory factory) {
        member.thread = factory.newThread(member);
        if (member.thread == null) {
            throw new RejectedExecutionException();
        }
    }
}
