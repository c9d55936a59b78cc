package java.security;

import java.util.Random;

/** Stands in for a secure generator with values that follow from the run's seed. It is not secure. */
public class SecureRandom extends Random {
    public SecureRandom() {}
}
