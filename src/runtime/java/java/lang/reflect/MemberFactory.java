package java.lang.reflect;

import jtvm.reflect.Declared;
import jtvm.reflect.Members;

/** {@link Members} makes its one object by name. */
final class MemberFactory implements Members.Factory {
    @Override
    public Field field(Declared declared) {
        return new Field(declared);
    }

    @Override
    public Method method(Declared declared) {
        return new Method(declared);
    }

    @Override
    public Constructor<?> constructor(Declared declared) {
        return new Constructor<>(declared);
    }

    @Override
    public RecordComponent component(Declared declared) {
        return new RecordComponent(declared);
    }

    @Override
    public Declared declared(AccessibleObject member) {
        return member.declared;
    }
}
