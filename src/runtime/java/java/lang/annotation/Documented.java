package java.lang.annotation;

/** Makes an annotation part of the documented API. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.ANNOTATION_TYPE)
public @interface Documented {}
