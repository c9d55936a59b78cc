package java.lang.reflect;

/** A class, or a type with type variables or arguments. */
public interface Type {
    default String getTypeName() {
        return toString();
    }
}
