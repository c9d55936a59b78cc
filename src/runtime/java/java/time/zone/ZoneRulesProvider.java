package java.time.zone;

import java.util.Set;
import jtvm.lang.Vm;

/** Gives the rules of the regions in the VM's copy of the IANA database. */
public abstract class ZoneRulesProvider {
    private ZoneRulesProvider() {}

    public static Set<String> getAvailableZoneIds() {
        return Set.of(Vm.zoneNames());
    }

    public static ZoneRules getRules(String id, boolean forCaching) {
        if (!Vm.isZone(id)) {
            throw new ZoneRulesException("Unknown time-zone ID: " + id);
        }
        return ZoneRules.ofRegion(id);
    }
}
