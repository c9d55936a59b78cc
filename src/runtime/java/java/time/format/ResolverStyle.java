package java.time.format;

/** How parsing treats values that are out of range. */
public enum ResolverStyle { STRICT, SMART, LENIENT }
