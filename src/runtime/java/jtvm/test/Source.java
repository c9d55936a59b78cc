package jtvm.test;

import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.BaseStream;
import jtvm.reflect.Descriptors;
import jtvm.reflect.Natives;
import jtvm.reflect.Primitives;
import jtvm.vm.Hidden;

/** Where the arguments of a parameterised test come from. */
@Hidden
interface Source {
    /** One for each invocation: an array or an {@code Arguments} of several, or else the only one. */
    Iterator<?> rows(Plan plan, Object instance) throws Throwable;

    static Source read(Words words) {
        String kind = words.text();
        return switch (kind) {
            case "row" -> readRow(words);
            case "enum" -> readEnum(words);
            case "factory" -> factory(words.call());
            case "provider" -> provider(words.call());
            default -> throw new IllegalArgumentException("no source is of the kind " + kind);
        };
    }

    /** One invocation, whose arguments were written in an annotation. */
    private static Source readRow(Words words) {
        Object[] row = new Object[words.number()];
        for (int place = 0; place < row.length; place++) {
            row[place] = readValue(words);
        }
        return (plan, instance) -> Collections.singletonList(row).iterator();
    }

    private static Object readValue(Words words) {
        String kind = words.text();
        return switch (kind) {
            case "null" -> null;
            case "string" -> words.text().intern();
            case "units" -> readUnits(words);
            case "class" -> Descriptors.result(words.text());
            case "empty" -> Conversions.empty(Descriptors.result(words.text()));
            default -> Primitives.fromBits(words.longNumber(), Primitives.ofLetter(kind.charAt(0)));
        };
    }

    /** A string that is not valid Unicode. */
    private static String readUnits(Words words) {
        char[] units = new char[words.number()];
        for (int place = 0; place < units.length; place++) {
            units[place] = (char) words.number();
        }
        return new String(units);
    }

    private static Source readEnum(Words words) {
        Class<?> type = words.type();
        String mode = words.text();
        List<String> names = new ArrayList<>();
        for (int count = words.number(); count > 0; count--) {
            names.add(words.text());
        }
        return (plan, instance) -> {
            List<Object> chosen = new ArrayList<>();
            for (Object constant : type.getEnumConstants()) {
                if (names.isEmpty() || selects(mode, names, ((Enum<?>) constant).name())) {
                    chosen.add(constant);
                }
            }
            if (!mode.startsWith("MATCH")) {
                // A name of no constant is an error.
                names.forEach(name -> Conversions.enumConstant(type, name));
            }
            return chosen.iterator();
        };
    }

    private static boolean selects(String mode, List<String> names, String constant) {
        return switch (mode) {
            case "EXCLUDE" -> !names.contains(constant);
            case "MATCH_ALL" -> names.stream().allMatch(constant::matches);
            case "MATCH_ANY" -> names.stream().anyMatch(constant::matches);
            case "MATCH_NONE" -> names.stream().noneMatch(constant::matches);
            default -> names.contains(constant);
        };
    }

    private static Source factory(Call method) {
        return (plan, instance) -> {
            if (instance == null && !method.declared.has(Modifier.STATIC)) {
                throw new IllegalArgumentException("the factory method " + method.declared.name() + " must be static");
            }
            return iterator(method.run(instance));
        };
    }

    private static Source provider(Call constructor) {
        return (plan, instance) -> {
            Object context = Injection.implement(Natives.namedClass("org.junit.jupiter.api.extension.ExtensionContext"), plan);
            String type = "org.junit.jupiter.params.provider.ArgumentsProvider";
            return iterator(Foreign.call(type, "provideArguments", constructor.run(null), context));
        };
    }

    private static Iterator<?> iterator(Object rows) {
        if (rows instanceof BaseStream<?, ?> stream) {
            return stream.iterator();
        } else if (rows instanceof Iterable<?> iterable) {
            return iterable.iterator();
        } else if (rows instanceof Iterator<?> iterator) {
            return iterator;
        } else if (rows == null || !rows.getClass().isArray()) {
            throw new IllegalArgumentException("a factory of arguments has returned " + rows);
        }
        List<Object> elements = new ArrayList<>();
        for (int place = 0; place < Array.getLength(rows); place++) {
            elements.add(Array.get(rows, place));
        }
        return elements.iterator();
    }
}
