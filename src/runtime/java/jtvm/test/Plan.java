package jtvm.test;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import jtvm.reflect.Members;
import jtvm.vm.Hidden;

/**
 * What is to be called for one test. jtvm has read the annotations once, and hands over the result as words, since a
 * search executes the runner many times. {@code src/junit/plan.rs} writes them: the test's id, its framework, and
 * then entries that each begin with a keyword.
 */
@Hidden
final class Plan {
    /** One of the classes that are nested around the test. Its lists are in the order of their calls. */
    @Hidden
    static final class Level {
        Call constructor;
        boolean isPerClass;
        final List<Call> beforeAll = new ArrayList<>();
        final List<Call> beforeEach = new ArrayList<>();
        final List<Call> afterEach = new ArrayList<>();
        final List<Call> afterAll = new ArrayList<>();
        final List<Field> temporaryFolders = new ArrayList<>();
    }

    final String framework;
    /** The outermost first. */
    final List<Level> levels = new ArrayList<>();

    Call test;
    String displayName;
    final List<String> tags = new ArrayList<>();
    int repetition;
    int repetitions;

    /** The arguments are those of the invocation at this place among all that the sources give. */
    final List<Source> sources = new ArrayList<>();

    int invocation;
    /** If so, the invocations are printed, and none is made. */
    boolean lists;

    // The rest is JUnit 4's alone.

    Class<?> expected;
    /** Each is a {@link Field} or a {@link Call}. The innermost is first. */
    final List<Object> rules = new ArrayList<>();

    final List<Object> classRules = new ArrayList<>();
    /** By the places of their arguments. */
    final List<Field> parameterFields = new ArrayList<>();

    final List<Call> beforeParameters = new ArrayList<>();
    final List<Call> afterParameters = new ArrayList<>();

    Plan(String[] arguments) {
        Words words = new Words(arguments);
        // The id is for whoever reads a schedule.
        words.text();
        framework = words.text();
        while (words.hasMore()) {
            readEntry(words);
        }
    }

    Level innermost() {
        return levels.get(levels.size() - 1);
    }

    private void readEntry(Words words) {
        String keyword = words.text();
        switch (keyword) {
            case "class" -> {
                levels.add(new Level());
                innermost().constructor = words.call();
            }
            case "perClass" -> innermost().isPerClass = true;
            case "beforeAll" -> innermost().beforeAll.add(words.call());
            case "beforeEach" -> innermost().beforeEach.add(words.call());
            case "afterEach" -> innermost().afterEach.add(words.call());
            case "afterAll" -> innermost().afterAll.add(words.call());
            case "temporaryFolder" -> innermost().temporaryFolders.add(field(words));
            case "test" -> test = words.call();
            case "displayName" -> displayName = words.text();
            case "tag" -> tags.add(words.text());
            case "repetition" -> {
                repetition = words.number();
                repetitions = words.number();
            }
            case "source" -> sources.add(Source.read(words));
            case "invocation" -> invocation = words.number();
            case "list" -> lists = true;
            case "expected" -> expected = words.type();
            case "ruleField" -> rules.add(field(words));
            case "ruleMethod" -> rules.add(words.call());
            case "classRuleField" -> classRules.add(field(words));
            case "classRuleMethod" -> classRules.add(words.call());
            case "parameterField" -> parameterFields.add(field(words));
            case "beforeParameters" -> beforeParameters.add(words.call());
            case "afterParameters" -> afterParameters.add(words.call());
            default -> throw new IllegalArgumentException("no entry of a plan begins with " + keyword);
        }
    }

    private static Field field(Words words) {
        Field field = Members.field(words.field());
        field.setAccessible(true);
        return field;
    }
}
