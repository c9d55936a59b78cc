package java.nio.channels;

/** A channel that an interrupt of its user closes. */
public interface InterruptibleChannel extends Channel {}
