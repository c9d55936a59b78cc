package jtvm.lang;

import java.util.Comparator;
import jtvm.vm.Hidden;

/** The static field of String, which it inherits from here so that it needs no static initialiser. */
@Hidden
public interface StringConstants {
    Comparator<String> CASE_INSENSITIVE_ORDER = (a, b) -> a.compareToIgnoreCase(b);
}
