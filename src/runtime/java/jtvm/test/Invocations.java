package jtvm.test;

import java.util.Arrays;
import java.util.Iterator;
import jtvm.lang.Vm;
import jtvm.vm.Hidden;

/** The invocations of a parameterised test: lists them all, or picks the arguments of one. */
@Hidden
final class Invocations {
    private static final String NAMED = "org.junit.jupiter.api.Named";

    /** The list follows the last of these in the output. {@code src/junit/invocations.rs} reads it. */
    private static final char LIST = '\u001d';
    /** Each invocation begins with the first of these and its source's number, and each argument with the second. */
    private static final char INVOCATION = '\u001e';

    private static final char ARGUMENT = '\u001f';
    private static final char END = '\u001c';
    /** As JUnit cuts an argument in a name. */
    private static final int SHOWN_CHARACTERS = 512;

    private Invocations() {}

    /** None if the test has no sources. The instance is for a factory that is not static. */
    static Object[] choose(Plan plan, Object instance) throws Throwable {
        if (plan.lists) {
            throw list(plan, instance);
        }
        if (plan.sources.isEmpty()) {
            return new Object[0];
        }
        Iterator<?> rows = plan.sources.get(0).rows(plan, instance);
        for (int place = 0; rows.hasNext(); place++) {
            Object row = rows.next();
            if (place == plan.invocation) {
                return payloads(arguments(row, plan));
            }
        }
        throw Verdicts.skip("its source gives fewer arguments than when they were listed");
    }

    private static Error list(Plan plan, Object instance) throws Throwable {
        StringBuilder text = new StringBuilder().append(LIST);
        for (int source = 0; source < plan.sources.size(); source++) {
            for (Iterator<?> rows = plan.sources.get(source).rows(plan, instance); rows.hasNext(); ) {
                text.append(INVOCATION).append(source);
                for (Object argument : arguments(rows.next(), plan)) {
                    text.append(ARGUMENT).append(shown(argument));
                }
            }
        }
        if (text.length() == 1 && plan.framework.equals("junit5")) {
            throw new IllegalArgumentException("the sources of this parameterised test give no arguments");
        }
        // The test may have replaced System.out.
        char[] characters = text.append(END).toString().toCharArray();
        Vm.write(Vm.OUT, characters, 0, characters.length, false, text);
        return Verdicts.skip("its arguments could not be listed in an ordinary run");
    }

    private static Object[] arguments(Object row, Plan plan) throws Throwable {
        if (Foreign.isInstance(row, "org.junit.jupiter.params.provider.Arguments")) {
            return (Object[]) Foreign.call("org.junit.jupiter.params.provider.Arguments", "get", row);
        }
        if (row instanceof Object[] several) {
            boolean isOneMatrix = plan.framework.equals("junit5") && row.getClass().getComponentType().isArray();
            return isOneMatrix ? new Object[] {row} : several;
        }
        return new Object[] {row};
    }

    private static Object[] payloads(Object[] arguments) throws Throwable {
        Object[] payloads = new Object[arguments.length];
        for (int place = 0; place < arguments.length; place++) {
            Object argument = arguments[place];
            payloads[place] = Foreign.isInstance(argument, NAMED) ? Foreign.call(NAMED, "getPayload", argument) : argument;
        }
        return payloads;
    }

    private static String shown(Object argument) {
        String text;
        try {
            String bracketed = Arrays.deepToString(new Object[] {argument});
            text = bracketed.substring(1, bracketed.length() - 1);
        } catch (RuntimeException | LinkageError failure) {
            text = argument.getClass().getName();
        }
        text = text.length() > SHOWN_CHARACTERS ? text.substring(0, SHOWN_CHARACTERS) + "..." : text;
        return text.replace(LIST, '?').replace(INVOCATION, '?').replace(ARGUMENT, '?').replace(END, '?');
    }
}
