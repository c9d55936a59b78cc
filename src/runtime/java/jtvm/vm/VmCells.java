package jtvm.vm;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** A class whose objects begin with eight bytes that belong to the VM, and that no field names. */
@Target(ElementType.TYPE)
public @interface VmCells {}
