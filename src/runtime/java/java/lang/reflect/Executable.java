package java.lang.reflect;

import java.lang.annotation.Annotation;
import java.lang.annotation.ElementType;
import java.util.StringJoiner;
import jtvm.reflect.AnnotationReader;
import jtvm.reflect.Declared;
import jtvm.reflect.Descriptors;
import jtvm.reflect.Natives;
import jtvm.reflect.SignatureReader;
import jtvm.reflect.Types;
import jtvm.vm.Concurrent;

/** A method or a constructor. */
@Concurrent
public abstract class Executable extends AccessibleObject implements Member, GenericDeclaration {
    private static final int VARARGS = 0x80;

    Executable(Declared declared) {
        super(declared);
    }

    @Override
    public Class<?> getDeclaringClass() {
        return declared.owner;
    }

    @Override
    public int getModifiers() {
        return declared.flags();
    }

    @Override
    public boolean isSynthetic() {
        return declared.has(Declared.SYNTHETIC);
    }

    public boolean isVarArgs() {
        return declared.has(VARARGS);
    }

    public int getParameterCount() {
        return declared.parameters().length;
    }

    public Class<?>[] getParameterTypes() {
        return declared.parameters().clone();
    }

    public Class<?>[] getExceptionTypes() {
        return Descriptors.list(declared.text(Natives.RELATED_CLASSES));
    }

    @Override
    public TypeVariable<?>[] getTypeParameters() {
        return SignatureReader.typeParameters(declared.text(Natives.SIGNATURE), this);
    }

    public Type[] getGenericParameterTypes() {
        SignatureReader signature = signature();
        return signature == null ? getParameterTypes() : signature.parameters();
    }

    public Type[] getGenericExceptionTypes() {
        SignatureReader signature = signature();
        Type[] thrown = signature == null ? new Type[0] : signature.thrown();
        return thrown.length == 0 ? getExceptionTypes() : thrown;
    }

    /** Null if it says no more than the descriptor. */
    SignatureReader signature() {
        String signature = declared.text(Natives.SIGNATURE);
        return signature == null ? null : new SignatureReader(signature, this);
    }

    public Parameter[] getParameters() {
        Parameter[] parameters = new Parameter[getParameterCount()];
        for (int i = 0; i < parameters.length; i++) {
            parameters[i] = new Parameter(this, i);
        }
        return parameters;
    }

    public Annotation[][] getParameterAnnotations() {
        AnnotationReader reader = new AnnotationReader(declared.text(Natives.PARAMETER_ANNOTATIONS));
        Annotation[][] annotations = new Annotation[getParameterCount()][];
        for (int i = 0; i < annotations.length; i++) {
            annotations[i] = reader.visible(ElementType.PARAMETER);
        }
        return annotations;
    }

    /** All from the result to the name. */
    abstract String heading(boolean isGeneric);

    public String toGenericString() {
        return describe(true);
    }

    String describe(boolean isGeneric) {
        StringJoiner words = new StringJoiner(" ");
        int access = getModifiers() & Modifier.constructorModifiers();
        int others = getModifiers() & Modifier.methodModifiers() & ~access;
        String isDefault = this instanceof Method method && method.isDefault() ? "default" : "";
        String typeParameters = isGeneric ? Types.declarationOf(getTypeParameters()) : "";
        for (String word : new String[] {Modifier.toString(access), isDefault, Modifier.toString(others), typeParameters}) {
            if (!word.isEmpty()) {
                words.add(word);
            }
        }
        String parameters = Types.names(isGeneric ? getGenericParameterTypes() : getParameterTypes(), ",");
        if (isGeneric && isVarArgs()) {
            parameters = parameters.substring(0, parameters.length() - "[]".length()) + "...";
        }
        words.add(heading(isGeneric) + "(" + parameters + ")");
        Type[] thrown = isGeneric ? getGenericExceptionTypes() : getExceptionTypes();
        if (thrown.length > 0) {
            words.add("throws").add(Types.names(thrown, ","));
        }
        return words.toString();
    }
}
