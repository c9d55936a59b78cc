package jtvm.test;

import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.util.List;
import java.util.concurrent.TimeUnit;
import jtvm.test.Lifecycle.Part;
import jtvm.vm.Hidden;

/** Wraps a part of a test in JUnit 4's rules, whose own code runs. */
@Hidden
final class Rules {
    private static final String TEST_RULE = "org.junit.rules.TestRule";
    private static final String TIMEOUT = "org.junit.rules.Timeout";
    private static final String DESCRIPTION = "org.junit.runner.Description";
    private static final String FRAMEWORK_METHOD = "org.junit.runners.model.FrameworkMethod";

    /** The library cannot extend {@code Statement}, but JUnit has one that calls a method of any object. */
    @Hidden
    public static final class Body {
        private final Part part;

        Body(Part part) {
            this.part = part;
        }

        public void evaluate() throws Throwable {
            part.run();
        }
    }

    private Rules() {}

    /** Without an instance, they are the rules of the class. */
    static Part apply(List<Object> members, Part part, Plan plan, Object instance) throws Throwable {
        for (Object member : members) {
            Object rule = member instanceof Field field ? field.get(instance) : ((Call) member).run(instance);
            part = rule.getClass().getName().equals(TIMEOUT) ? limit(rule, part) : wrap(rule, part, plan, instance);
        }
        return part;
    }

    /** The rule's own code would add a thread to the search, and turn each deadlock into a mere timeout. */
    private static Part limit(Object timeout, Part part) throws Throwable {
        long nanos = (Long) Foreign.call(TIMEOUT, "getTimeout", timeout, TimeUnit.NANOSECONDS);
        if (nanos == 0) {
            return part;
        }
        return () -> {
            Verdicts.beginTimeLimit(nanos);
            try {
                part.run();
            } finally {
                Verdicts.endTimeLimit();
            }
        };
    }

    private static Part wrap(Object rule, Part part, Plan plan, Object instance) throws Throwable {
        Object evaluate = Foreign.create(FRAMEWORK_METHOD, Body.class.getMethod("evaluate"));
        Object inner = Foreign.create("org.junit.internal.runners.statements.InvokeMethod", evaluate, new Body(part));
        Object outer;
        if (Foreign.isInstance(rule, TEST_RULE)) {
            outer = Foreign.call(TEST_RULE, "apply", rule, inner, description(plan, instance != null));
        } else {
            Object method = Foreign.create(FRAMEWORK_METHOD, plan.test.method());
            outer = Foreign.call("org.junit.rules.MethodRule", "apply", rule, inner, method, instance);
        }
        return () -> Foreign.call("org.junit.runners.model.Statement", "evaluate", outer);
    }

    private static Object description(Plan plan, boolean isOfMethod) throws Throwable {
        Class<?> type = plan.innermost().constructor.declared.owner;
        if (!isOfMethod) {
            return Foreign.call(DESCRIPTION, "createSuiteDescription", null, type);
        }
        Annotation[] annotations = plan.test.declared.annotations();
        return Foreign.call(DESCRIPTION, "createTestDescription", null, type, plan.displayName, annotations);
    }
}
