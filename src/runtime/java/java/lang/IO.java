package java.lang;

import java.io.BufferedReader;
import java.io.IOError;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import jtvm.rules.Calls;
import jtvm.rules.Effect;
import jtvm.rules.Rules;

/** Lines of text on the standard streams. */
@Rules(calls = @Calls(to = {"print", "println"}, does = {Effect.PRINTS, Effect.LOCKS_STREAM}))
public final class IO {
    private static BufferedReader input;

    private IO() {}

    public static void println(Object value) {
        System.out.println(value);
    }

    public static void println() {
        System.out.println();
    }

    public static void print(Object value) {
        PrintStream out = System.out;
        out.print(value);
        out.flush();
    }

    public static String readln() {
        try {
            return input().readLine();
        } catch (IOException failure) {
            throw new IOError(failure);
        }
    }

    public static String readln(String prompt) {
        print(prompt);
        return readln();
    }

    private static synchronized BufferedReader input() {
        if (input == null) {
            input = new BufferedReader(new InputStreamReader(System.in));
        }
        return input;
    }
}
