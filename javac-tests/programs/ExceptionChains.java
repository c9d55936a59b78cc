// Causes, precise rethrow, a sneaky throw and the first lines of a trace.
import java.io.*;
import java.util.*;

public class ExceptionChains {
    static class ServiceException extends RuntimeException {
        final int code;

        ServiceException(int code, Throwable cause) {
            super("code " + code, cause, true, code != 0);
            this.code = code;
        }
    }

    @SuppressWarnings("unchecked")
    static <E extends Throwable> void sneak(Throwable t) throws E {
        throw (E) t;
    }

    static void read() throws IOException {
        try {
            throw new FileNotFoundException("config");
        } catch (final Exception e) {
            throw e;
        }
    }

    static <T, X extends Exception> T retry(int times, Attempt<T, X> attempt) throws X {
        for (int i = 1; ; i++)
            try {
                return attempt.run(i);
            } catch (RuntimeException e) {
                if (i == times) throw e;
            } finally {
                System.out.print("#" + i + " ");
            }
    }

    interface Attempt<T, X extends Exception> {
        T run(int n) throws X;
    }

    public static void main(String[] args) {
        try {
            try {
                read();
            } catch (IOException e) {
                throw new ServiceException(503, e);
            }
        } catch (ServiceException e) {
            StringWriter trace = new StringWriter();
            e.printStackTrace(new PrintWriter(trace, true));
            System.out.println(trace.toString().replaceAll(":\\d+\\)", ")"));
            System.out.println(e.getCause().getStackTrace()[0].getMethodName());
        }
        System.out.println(new ServiceException(0, null).getStackTrace().length);
        try {
            sneak(new IOException("sneaky"));
        } catch (Exception e) {
            System.out.println(e);
        }
        System.out.println("got " + retry(3, n -> 10 / (n / 3)));
        try {
            new Error("a", null).initCause(new Error());
        } catch (IllegalStateException e) {
            System.out.println(e.getMessage());
        }
        try {
            Optional.<String>empty().orElseThrow(EOFException::new);
        } catch (EOFException e) {
            System.out.println(e.getMessage());
        }
    }
}
