package java.lang;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import jtvm.lang.Vm;
import jtvm.reflect.Natives;

/** The frames of the calling thread, as far as a stack trace shows them. */
public final class StackWalker {
    /** What a walker shows. */
    public enum Option {
        RETAIN_CLASS_REFERENCE,
        SHOW_REFLECT_FRAMES,
        SHOW_HIDDEN_FRAMES
    }

    /** One frame. */
    public interface StackFrame {
        String getClassName();

        String getMethodName();

        Class<?> getDeclaringClass();

        String getFileName();

        int getLineNumber();

        boolean isNativeMethod();

        StackTraceElement toStackTraceElement();
    }

    private final class Frame implements StackFrame {
        private final Class<?> type;
        private final StackTraceElement element;

        Frame(Class<?> type, StackTraceElement element) {
            this.type = type;
            this.element = element;
        }

        @Override
        public String getClassName() {
            return element.getClassName();
        }

        @Override
        public String getMethodName() {
            return element.getMethodName();
        }

        @Override
        public Class<?> getDeclaringClass() {
            if (!retainsClasses) {
                throw new UnsupportedOperationException("No access to RETAIN_CLASS_REFERENCE");
            }
            return type;
        }

        @Override
        public String getFileName() {
            return element.getFileName();
        }

        @Override
        public int getLineNumber() {
            return element.getLineNumber();
        }

        @Override
        public boolean isNativeMethod() {
            return false;
        }

        @Override
        public StackTraceElement toStackTraceElement() {
            return element;
        }

        @Override
        public String toString() {
            return element.toString();
        }
    }

    private final boolean retainsClasses;
    private final boolean showsReflection;

    private StackWalker(Set<Option> options) {
        retainsClasses = options.contains(Option.RETAIN_CLASS_REFERENCE);
        showsReflection = options.contains(Option.SHOW_REFLECT_FRAMES) || options.contains(Option.SHOW_HIDDEN_FRAMES);
    }

    public static StackWalker getInstance() {
        return new StackWalker(Set.of());
    }

    public static StackWalker getInstance(Option option) {
        return new StackWalker(Set.of(option));
    }

    public static StackWalker getInstance(Set<Option> options) {
        return new StackWalker(options);
    }

    public static StackWalker getInstance(Set<Option> options, int estimatedDepth) {
        return new StackWalker(options);
    }

    public <T> T walk(Function<? super Stream<StackFrame>, ? extends T> function) {
        return function.apply(frames().stream());
    }

    public void forEach(Consumer<? super StackFrame> action) {
        frames().forEach(Objects.requireNonNull(action));
    }

    public Class<?> getCallerClass() {
        List<StackFrame> frames = frames();
        if (frames.size() < 2) {
            throw new IllegalStateException("no caller");
        }
        return frames.get(1).getDeclaringClass();
    }

    private List<StackFrame> frames() {
        Vm.assume(StackTraceElement.OTHER_FRAMES);
        List<StackFrame> frames = new ArrayList<>();
        for (long frame : Vm.backtrace()) {
            Class<?> type = Natives.frameClass(frame);
            boolean isReflection = type.getPackageName().equals("java.lang.reflect");
            if (type != StackWalker.class && (showsReflection || !isReflection)) {
                StackTraceElement element = new StackTraceElement(
                        type.getName(), Vm.frameName(frame, 1), Vm.frameName(frame, 2), Vm.frameLine(frame));
                frames.add(new Frame(type, element));
            }
        }
        return frames;
    }
}
