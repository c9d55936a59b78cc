package java.util.concurrent.atomic;

import java.lang.reflect.Modifier;
import jtvm.reflect.Callers;
import jtvm.reflect.Declared;
import jtvm.reflect.Members;
import jtvm.vm.Concurrent;

/** The field of a field updater. */
@Concurrent
final class UpdatedField {
    private final Declared declared;
    final Class<?> type;
    final long offset;

    UpdatedField(Class<?> owner, String name) {
        try {
            declared = Members.declared(owner.getDeclaredField(name));
            declared.checkAccessFrom(Callers.firstOutsideLibrary());
        } catch (NoSuchFieldException | IllegalAccessException exception) {
            throw new RuntimeException(exception);
        }
        type = declared.type();
        offset = declared.offset();
    }

    UpdatedField checkedVolatile() {
        if (!declared.has(Modifier.VOLATILE) || declared.has(Modifier.STATIC)) {
            throw new IllegalArgumentException("Must be volatile type");
        }
        return this;
    }

    Object holder(Object object) {
        if (!declared.owner.isInstance(object)) {
            throw new ClassCastException();
        }
        return object;
    }
}
