package java.net;

import java.io.IOException;

/** A text is no URL. */
public class MalformedURLException extends IOException {
    public MalformedURLException() {}

    public MalformedURLException(String message) {
        super(message);
    }
}
