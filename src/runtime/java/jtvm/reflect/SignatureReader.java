package jtvm.reflect;

import java.lang.reflect.GenericDeclaration;
import java.lang.reflect.Member;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.List;
import jtvm.vm.Concurrent;

/** Reads one generic signature (JVMS 4.7.9.1), once. */
@Concurrent
public final class SignatureReader {
    private final String text;
    /** Where the search for a type variable starts. */
    private final GenericDeclaration scope;

    private int at;

    public SignatureReader(String text, GenericDeclaration scope) {
        this.text = text;
        this.scope = scope;
    }

    /** The signature may be null. */
    public static TypeVariable<?>[] typeParameters(String signature, GenericDeclaration declaration) {
        return signature == null ? new TypeVariable<?>[0] : new SignatureReader(signature, declaration).typeParameters();
    }

    /** Of a class: the superclass, and then the interfaces. */
    public Type[] supertypes() {
        typeParameters();
        return typesUntil('\0');
    }

    /** Of a method. */
    public Type[] parameters() {
        at = text.indexOf('(') + 1;
        return typesUntil(')');
    }

    public Type result() {
        at = text.indexOf(')') + 1;
        return type();
    }

    public Type[] thrown() {
        result();
        return typesAfter('^');
    }

    /** Of a type variable. Its class bound may be left out. */
    Type[] bounds() {
        if (text.startsWith("::")) {
            at++;
        }
        return typesAfter(':');
    }

    private TypeVariable<?>[] typeParameters() {
        List<TypeVariable<?>> variables = new ArrayList<>();
        if (skip('<')) {
            while (!skip('>')) {
                String name = nameUntil(":");
                int start = at;
                while (skip(':')) {
                    if (peek() != ':') {
                        skipType();
                    }
                }
                variables.add(new Types.Variable(scope, name, text.substring(start, at)));
            }
        }
        return variables.toArray(new TypeVariable<?>[0]);
    }

    private void skipType() {
        while (skip('[')) {}
        if (Primitives.ofLetter(peek()) != null) {
            at++;
            return;
        }
        for (int depth = 0; ; ) {
            char next = text.charAt(at++);
            depth += next == '<' ? 1 : next == '>' ? -1 : 0;
            if (next == ';' && depth == 0) {
                return;
            }
        }
    }

    private Type[] typesUntil(char end) {
        List<Type> types = new ArrayList<>();
        while (!skip(end)) {
            types.add(type());
        }
        return types.toArray(new Type[0]);
    }

    private Type[] typesAfter(char mark) {
        List<Type> types = new ArrayList<>();
        while (skip(mark)) {
            types.add(type());
        }
        return types.toArray(new Type[0]);
    }

    public Type type() {
        char tag = text.charAt(at++);
        switch (tag) {
            case 'L':
                return classType();
            case 'T':
                String name = nameUntil(";");
                at++;
                return variable(name);
            case '[':
                Type component = type();
                return component instanceof Class<?> plain ? plain.arrayType() : new Types.GenericArray(component);
            case '*':
                return new Types.Wildcard(Object.class, null);
            case '+':
                return new Types.Wildcard(type(), null);
            case '-':
                return new Types.Wildcard(Object.class, type());
            default:
                return Primitives.ofLetter(tag);
        }
    }

    private Type classType() {
        String name = nameUntil("<.;").replace('/', '.');
        Type owner = null;
        while (true) {
            Class<?> raw = named(name);
            Type[] arguments = skip('<') ? typesUntil('>') : new Type[0];
            Type type = arguments.length == 0 && owner == null ? raw : new Types.Parameterized(raw, owner, arguments);
            if (skip(';')) {
                return type;
            }
            at++;
            name += "$" + nameUntil("<.;");
            owner = type == raw ? null : type;
        }
    }

    private static Class<?> named(String name) {
        try {
            return Natives.namedClass(name);
        } catch (NoClassDefFoundError missing) {
            throw new TypeNotPresentException(name, missing);
        }
    }

    private Type variable(String name) {
        for (GenericDeclaration current = scope; current != null; current = enclosing(current)) {
            for (TypeVariable<?> variable : current.getTypeParameters()) {
                if (variable.getName().equals(name)) {
                    return variable;
                }
            }
        }
        // It is one of a method that declares a local class and makes no object of it, so that nothing leads there.
        return new Types.Variable(scope, name, ":Ljava/lang/Object;");
    }

    private static GenericDeclaration enclosing(GenericDeclaration declaration) {
        if (!(declaration instanceof Class<?> type)) {
            return ((Member) declaration).getDeclaringClass();
        }
        GenericDeclaration method = Classes.enclosingExecutable(type);
        return method != null ? method : type.getEnclosingClass();
    }

    private String nameUntil(String ends) {
        int start = at;
        while (ends.indexOf(text.charAt(at)) < 0) {
            at++;
        }
        return text.substring(start, at);
    }

    private char peek() {
        return at < text.length() ? text.charAt(at) : '\0';
    }

    private boolean skip(char expected) {
        boolean isThere = peek() == expected;
        if (isThere) {
            at++;
        }
        return isThere;
    }
}
