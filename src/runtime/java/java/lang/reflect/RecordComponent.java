package java.lang.reflect;

import java.lang.annotation.Annotation;
import jtvm.reflect.AnnotationReader;
import jtvm.reflect.Annotations;
import jtvm.reflect.Declared;
import jtvm.reflect.Natives;

/** A component of a record. Its signature and its annotations are those of its field. */
public final class RecordComponent implements AnnotatedElement {
    private final Declared declared;

    RecordComponent(Declared declared) {
        this.declared = declared;
    }

    public Class<?> getDeclaringRecord() {
        return declared.owner;
    }

    public String getName() {
        return declared.name();
    }

    public Class<?> getType() {
        return declared.type();
    }

    public Type getGenericType() {
        return field().genericType();
    }

    public String getGenericSignature() {
        return field().text(Natives.SIGNATURE);
    }

    public Method getAccessor() {
        try {
            return declared.owner.getDeclaredMethod(getName());
        } catch (NoSuchMethodException absent) {
            return null;
        }
    }

    private Declared field() {
        try {
            return declared.owner.getDeclaredField(getName()).declared;
        } catch (NoSuchFieldException absent) {
            throw new NoSuchFieldError(getName());
        }
    }

    @Override
    public <T extends Annotation> T getAnnotation(Class<T> type) {
        return Annotations.find(getDeclaredAnnotations(), type);
    }

    @Override
    public Annotation[] getAnnotations() {
        return getDeclaredAnnotations();
    }

    @Override
    public Annotation[] getDeclaredAnnotations() {
        return new AnnotationReader(field().text(Natives.ANNOTATIONS)).visible(null);
    }

    @Override
    public String toString() {
        return getType().getTypeName() + " " + getName();
    }
}
