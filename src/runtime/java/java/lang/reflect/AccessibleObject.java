package java.lang.reflect;

import java.lang.annotation.Annotation;
import jtvm.reflect.Annotations;
import jtvm.reflect.Callers;
import jtvm.reflect.Declared;
import jtvm.reflect.Natives;
import jtvm.vm.Concurrent;

/** A member whose access checks can be switched off, unless it is private to the library. */
@Concurrent
public class AccessibleObject implements AnnotatedElement {
    final Declared declared;
    private boolean isAccessible;

    protected AccessibleObject() {
        this(null);
    }

    AccessibleObject(Declared declared) {
        this.declared = declared;
    }

    public static void setAccessible(AccessibleObject[] members, boolean flag) {
        for (AccessibleObject member : members) {
            member.setAccessible(flag);
        }
    }

    public void setAccessible(boolean flag) {
        if (flag && !mayBeOpened()) {
            throw new InaccessibleObjectException("Unable to make " + this + " accessible: module java.base does not \"opens "
                    + declared.owner.getPackageName() + "\" to unnamed module");
        }
        isAccessible = flag;
    }

    public final boolean trySetAccessible() {
        isAccessible = isAccessible || mayBeOpened();
        return isAccessible;
    }

    private boolean mayBeOpened() {
        return declared == null
                || !Natives.isLibraryClass(declared.owner)
                || declared.isPublicInPublicClass()
                || declared.owner.getPackageName().equals("sun.misc");
    }

    public boolean isAccessible() {
        return isAccessible;
    }

    public final boolean canAccess(Object object) {
        return isAccessible || declared.isAccessibleFrom(Callers.firstOutsideLibrary());
    }

    void checkAccess() throws IllegalAccessException {
        if (!isAccessible && !declared.isPublicInPublicClass()) {
            declared.checkAccessFrom(Callers.firstOutsideLibrary());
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
        return declared.annotations();
    }
}
