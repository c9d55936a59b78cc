package jtvm.test;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Optional;
import jtvm.vm.Hidden;

/** What JUnit Jupiter passes to parameters without any extension, and the object behind its interfaces. */
@Hidden
final class Injection implements InvocationHandler {
    private final Plan plan;

    private Injection(Plan plan) {
        this.plan = plan;
    }

    static Object value(Class<?> type, Plan plan) throws IOException {
        return switch (type.getName()) {
            case "java.io.File", "java.nio.file.Path" -> temporaryFolder(type);
            case "org.junit.jupiter.api.TestInfo",
                    "org.junit.jupiter.api.RepetitionInfo",
                    "org.junit.jupiter.api.TestReporter" -> implement(type, plan);
            default -> throw new IllegalArgumentException("nothing gives a value to the parameter of " + type);
        };
    }

    static Object temporaryFolder(Class<?> type) throws IOException {
        Path folder = Files.createTempDirectory("junit");
        return type == File.class ? folder.toFile() : folder;
    }

    /** A call that it has no answer to skips the test. */
    static Object implement(Class<?> type, Plan plan) {
        return Proxy.newProxyInstance(null, new Class<?>[] {type}, new Injection(plan));
    }

    @Override
    public Object invoke(Object proxy, Method method, Object[] arguments) {
        return switch (method.getName()) {
            case "getDisplayName", "toString" -> plan.displayName;
            case "getTags" -> Collections.unmodifiableSet(new LinkedHashSet<>(plan.tags));
            case "getTestClass" -> Optional.of(plan.innermost().constructor.declared.owner);
            case "getRequiredTestClass" -> plan.innermost().constructor.declared.owner;
            case "getTestMethod" -> Optional.of(plan.test.method());
            case "getRequiredTestMethod" -> plan.test.method();
            case "getCurrentRepetition" -> plan.repetition;
            case "getTotalRepetitions" -> plan.repetitions;
            case "publishEntry" -> null;
            case "equals" -> proxy == arguments[0];
            case "hashCode" -> System.identityHashCode(proxy);
            default -> throw Verdicts.skip(
                    method.getDeclaringClass().getSimpleName() + "." + method.getName() + " is not supported");
        };
    }
}
