package jtvm.test;

import jtvm.reflect.Declared;
import jtvm.reflect.Natives;
import jtvm.vm.Hidden;

/** Reads a plan's words one after another. */
@Hidden
final class Words {
    private final String[] words;
    private int next;

    Words(String[] words) {
        this.words = words;
    }

    boolean hasMore() {
        return next < words.length;
    }

    String text() {
        String word = words[next];
        // A search hashes all that is reachable, in every state.
        words[next++] = null;
        return word;
    }

    int number() {
        return Integer.parseInt(text());
    }

    long longNumber() {
        return Long.parseLong(text());
    }

    Class<?> type() {
        return Natives.namedClass(text());
    }

    /** A class, and a place among its fields. */
    Declared field() {
        return new Declared(type(), Natives.FIELDS, number());
    }

    /** A class, a place among its methods, and a time limit. */
    Call call() {
        return new Call(new Declared(type(), Natives.METHODS, number()), longNumber());
    }
}
