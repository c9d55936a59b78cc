package jtvm.test;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import jtvm.test.Lifecycle.Part;
import jtvm.test.Plan.Level;
import jtvm.vm.Hidden;

/** The lifecycle of JUnit Jupiter around one test. */
@Hidden
final class Junit5 {
    private static final Object[] NONE = {};

    private final Plan plan;
    private final Lifecycle lifecycle = new Lifecycle(false);
    /** By level, once they are made. */
    private final Object[] instances;

    Junit5(Plan plan) {
        this.plan = plan;
        instances = new Object[plan.levels.size()];
    }

    void run() throws Throwable {
        runClass(0);
    }

    private void runClass(int depth) throws Throwable {
        Level level = plan.levels.get(depth);
        Object instance = level.isPerClass ? instance(depth) : null;
        fillTemporaryFolders(level, null);
        Part inside = () -> {
            callAll(level.beforeAll, instance);
            if (depth + 1 < instances.length) {
                runClass(depth + 1);
            } else {
                runMethod(Invocations.choose(plan, instance));
            }
        };
        lifecycle.run(inside, parts(level.afterAll, instance));
    }

    private void runMethod(Object[] arguments) throws Throwable {
        Object instance = instance(instances.length - 1);
        List<Part> cleanUps = new ArrayList<>();
        for (int depth = 0; depth < instances.length; depth++) {
            fillTemporaryFolders(plan.levels.get(depth), instances[depth]);
            cleanUps.addAll(0, parts(plan.levels.get(depth).afterEach, instances[depth]));
        }
        Part test = () -> {
            for (int depth = 0; depth < instances.length; depth++) {
                callAll(plan.levels.get(depth).beforeEach, instances[depth]);
            }
            call(plan.test, instance, arguments);
        };
        lifecycle.run(test, cleanUps);
    }

    private Object instance(int depth) throws Throwable {
        if (instances[depth] == null) {
            Object[] outer = depth == 0 ? NONE : new Object[] {instance(depth - 1)};
            instances[depth] = call(plan.levels.get(depth).constructor, null, outer);
        }
        return instances[depth];
    }

    /** The static ones if there is no instance, and else the others. */
    private static void fillTemporaryFolders(Level level, Object instance) throws Throwable {
        for (Field field : level.temporaryFolders) {
            if (Modifier.isStatic(field.getModifiers()) == (instance == null)) {
                field.set(instance, Injection.temporaryFolder(field.getType()));
            }
        }
    }

    private List<Part> parts(List<Call> calls, Object instance) {
        List<Part> parts = new ArrayList<>();
        for (Call call : calls) {
            parts.add(() -> call(call, instance, NONE));
        }
        return parts;
    }

    private void callAll(List<Call> calls, Object instance) throws Throwable {
        for (Call call : calls) {
            call(call, instance, NONE);
        }
    }

    /** The parameters after those that are given get what JUnit itself injects. */
    private Object call(Call call, Object instance, Object[] given) throws Throwable {
        Class<?>[] types = call.parameters();
        Object[] arguments = new Object[types.length];
        for (int place = 0; place < types.length; place++) {
            Class<?> type = types[place];
            arguments[place] = place < given.length ? Conversions.convert(given[place], type) : Injection.value(type, plan);
        }
        return call.run(instance, arguments);
    }
}
