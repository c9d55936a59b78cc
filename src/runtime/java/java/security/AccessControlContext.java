package java.security;

/** Without a security manager, a context forbids nothing. */
public final class AccessControlContext {
    AccessControlContext() {}
}
