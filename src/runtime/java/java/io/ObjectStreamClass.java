package java.io;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Describes a serialisable class. Classes ask for these in their initialisers, though jtvm serialises none. */
public class ObjectStreamClass implements Serializable {
    private final Class<?> type;

    private ObjectStreamClass(Class<?> type) {
        this.type = type;
    }

    public static ObjectStreamClass lookup(Class<?> type) {
        return Serializable.class.isAssignableFrom(type) ? new ObjectStreamClass(type) : null;
    }

    public Class<?> forClass() {
        return type;
    }

    public String getName() {
        return type.getName();
    }

    public ObjectStreamField[] getFields() {
        List<ObjectStreamField> fields = new ArrayList<>();
        for (Field field : type.getDeclaredFields()) {
            if ((field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0) {
                fields.add(new ObjectStreamField(field.getName(), field.getType()));
            }
        }
        Collections.sort(fields);
        return fields.toArray(new ObjectStreamField[0]);
    }
}
