package jtvm.files;

import java.nio.file.AccessDeniedException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Why an operation on a file fails. The natives give the first as -1, the second as -2, and so on. */
public enum Problem {
    NOT_FOUND("No such file or directory"),
    DENIED("Permission denied"),
    EXISTS("File exists"),
    NOT_EMPTY("Directory not empty"),
    NOT_FOLDER("Not a directory"),
    IS_FOLDER("Is a directory"),
    NO_SPACE("No space left on device"),
    OTHER_DEVICE("Invalid cross-device link"),
    INVALID("Invalid argument"),
    FAILED("Input/output error");

    private final String text;

    Problem(String text) {
        this.text = text;
    }

    /** The words that {@code java.io} has for a failure. */
    public static String reason(FileSystemException failure) {
        if (failure instanceof NoSuchFileException) {
            return NOT_FOUND.text;
        }
        if (failure instanceof AccessDeniedException) {
            return DENIED.text;
        }
        return failure instanceof FileAlreadyExistsException ? EXISTS.text : failure.getReason();
    }

    /** Passes on the result of a native method, unless it stands for a problem. */
    static long check(long result) throws Failure {
        if (result < 0) {
            throw values()[(int) -result - 1].failure();
        }
        return result;
    }

    Failure failure() {
        return new Failure(this);
    }

    FileSystemException at(String path, String other) {
        return switch (this) {
            case NOT_FOUND -> new NoSuchFileException(path, other, null);
            case DENIED -> new AccessDeniedException(path, other, null);
            case EXISTS -> new FileAlreadyExistsException(path, other, null);
            case NOT_EMPTY -> new DirectoryNotEmptyException(other != null ? other : path);
            case OTHER_DEVICE -> new AtomicMoveNotSupportedException(path, other, text);
            default -> new FileSystemException(path, other, text);
        };
    }

    /** A problem on its way to where the path is known. The program never sees one. */
    static final class Failure extends Exception {
        final Problem problem;

        Failure(Problem problem) {
            super(problem.text, null, false, false);
            this.problem = problem;
        }
    }
}
