package java.nio.channels;

import java.io.Closeable;
import java.io.IOException;

/** Something open, through which bytes pass. */
public interface Channel extends Closeable {
    boolean isOpen();

    @Override
    void close() throws IOException;
}
