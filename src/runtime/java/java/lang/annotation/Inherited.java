package java.lang.annotation;

/** Makes an annotation apply to subclasses too. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.ANNOTATION_TYPE)
public @interface Inherited {}
