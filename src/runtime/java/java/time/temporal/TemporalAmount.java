package java.time.temporal;

import java.util.List;

/** An amount of time. */
public interface TemporalAmount {
    long get(TemporalUnit unit);

    List<TemporalUnit> getUnits();

    Temporal addTo(Temporal time);

    Temporal subtractFrom(Temporal time);
}
