package java.lang.reflect;

/** An array type whose component is no plain class. */
public interface GenericArrayType extends Type {
    Type getGenericComponentType();
}
