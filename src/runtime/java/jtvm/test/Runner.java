package jtvm.test;

import jtvm.vm.Hidden;

/** The entry point of one invocation of a JUnit test. Its arguments are a {@link Plan}. */
@Hidden
public final class Runner {
    private Runner() {}

    public static void main(String[] arguments) {
        Plan plan = new Plan(arguments);
        try {
            switch (plan.framework) {
                case "junit5" -> new Junit5(plan).run();
                case "junit4" -> new Junit4(plan).run();
                default -> runTestCase(plan);
            }
        } catch (Throwable thrown) {
            if (Lifecycle.isFailedAssumption(thrown)) {
                throw Verdicts.skip(thrown.getMessage() == null ? "an assumption does not hold" : thrown.getMessage());
            }
            throw Verdicts.fail(thrown);
        }
        Verdicts.pass();
    }

    /** A test in the style of JUnit 3 runs its own lifecycle. */
    private static void runTestCase(Plan plan) throws Throwable {
        Call constructor = plan.levels.get(0).constructor;
        String name = plan.test.declared.name();
        Object test = constructor.parameters().length == 0 ? constructor.run(null) : constructor.run(null, name);
        Foreign.call("junit.framework.TestCase", "setName", test, name);
        Foreign.call("junit.framework.TestCase", "runBare", test);
    }
}
