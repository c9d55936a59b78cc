package java.lang;

import java.io.Serializable;
import java.util.Objects;
import jtvm.lang.Vm;

/** One frame of a stack trace. */
public final class StackTraceElement implements Serializable {
    static final String OTHER_FRAMES = "nothing depends on the library's frames in a stack trace";
    private static final int NATIVE_LINE = -2;
    private final String className;
    private final String method;
    private final String file;
    private final int line;

    public StackTraceElement(String className, String method, String file, int line) {
        this.className = Objects.requireNonNull(className, "Declaring class is null");
        this.method = Objects.requireNonNull(method, "Method name is null");
        this.file = file;
        this.line = line;
    }

    static StackTraceElement[] decode(long[] backtrace) {
        StackTraceElement[] frames =
                new StackTraceElement[backtrace == null ? 0 : backtrace.length];
        for (int i = 0; i < frames.length; i++) {
            long frame = backtrace[i];
            frames[i] =
                    new StackTraceElement(
                            Vm.frameName(frame, 0),
                            Vm.frameName(frame, 1),
                            Vm.frameName(frame, 2),
                            Vm.frameLine(frame));
        }
        return frames;
    }

    public String getClassName() {
        return className;
    }

    public String getMethodName() {
        return method;
    }

    public String getFileName() {
        return file;
    }

    public int getLineNumber() {
        return line;
    }

    public boolean isNativeMethod() {
        return line == NATIVE_LINE;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof StackTraceElement that
                && line == that.line
                && className.equals(that.className)
                && method.equals(that.method)
                && Objects.equals(file, that.file);
    }

    @Override
    public int hashCode() {
        return Objects.hash(className, method, file, line);
    }

    @Override
    public String toString() {
        String place =
                isNativeMethod()
                        ? "Native Method"
                        : file == null ? "Unknown Source" : line < 0 ? file : file + ":" + line;
        return className + "." + method + "(" + place + ")";
    }
}
