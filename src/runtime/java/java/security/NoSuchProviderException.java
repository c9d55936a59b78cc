package java.security;

/** A provider that jtvm lacks. */
public class NoSuchProviderException extends GeneralSecurityException {
    public NoSuchProviderException() {}

    public NoSuchProviderException(String message) {
        super(message);
    }
}
