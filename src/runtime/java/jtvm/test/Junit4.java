package jtvm.test;

import java.util.ArrayList;
import java.util.List;
import jtvm.test.Lifecycle.Part;
import jtvm.test.Plan.Level;
import jtvm.vm.Hidden;

/** The lifecycle of JUnit 4's default runner, and of {@code Parameterized}, around one test. */
@Hidden
final class Junit4 {
    private final Plan plan;
    private final Level level;
    private final Lifecycle lifecycle;
    private Object[] parameters;

    Junit4(Plan plan) {
        this.plan = plan;
        level = plan.innermost();
        lifecycle = new Lifecycle(!plan.rules.isEmpty() || !plan.classRules.isEmpty());
    }

    void run() throws Throwable {
        parameters = Invocations.choose(plan, null);
        Part withParameters = between(plan.beforeParameters, this::runMethod, plan.afterParameters, null);
        Part whole = between(level.beforeAll, withParameters, level.afterAll, null);
        Rules.apply(plan.classRules, whole, plan, null).run();
    }

    private void runMethod() throws Throwable {
        try {
            Object instance = newInstance();
            Part test = between(level.beforeEach, () -> runTest(instance), level.afterEach, instance);
            Rules.apply(plan.rules, test, plan, instance).run();
        } catch (Throwable thrown) {
            // JUnit reports a test's failure here, so no rule of the class gets to see it.
            throw Lifecycle.isFailedAssumption(thrown) ? thrown : Verdicts.fail(thrown);
        }
    }

    private Object newInstance() throws Throwable {
        if (plan.parameterFields.isEmpty()) {
            return level.constructor.run(null, parameters);
        }
        if (plan.parameterFields.size() != parameters.length) {
            throw new IllegalArgumentException(
                    "there are " + parameters.length + " parameters for " + plan.parameterFields.size() + " fields");
        }
        Object instance = level.constructor.run(null);
        for (int place = 0; place < parameters.length; place++) {
            plan.parameterFields.get(place).set(instance, parameters[place]);
        }
        return instance;
    }

    private void runTest(Object instance) throws Throwable {
        try {
            plan.test.run(instance);
        } catch (Throwable thrown) {
            if (plan.expected != null && plan.expected.isInstance(thrown)) {
                return;
            }
            throw thrown;
        }
        if (plan.expected != null) {
            throw new AssertionError("Expected exception: " + plan.expected.getName());
        }
    }

    private Part between(List<Call> before, Part part, List<Call> after, Object instance) {
        List<Part> cleanUps = new ArrayList<>();
        for (Call call : after) {
            cleanUps.add(() -> call(call, instance));
        }
        Part prepared = () -> {
            for (Call call : before) {
                call(call, instance);
            }
            part.run();
        };
        return () -> lifecycle.run(prepared, cleanUps);
    }

    /** Only the methods around a set of parameters may take any. */
    private void call(Call call, Object instance) throws Throwable {
        call.run(instance, call.parameters().length == 0 ? new Object[0] : parameters);
    }
}
