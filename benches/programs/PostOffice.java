// Stresses virtual calls on linked objects: stations of four kinds pass parcels to each other by priority.
public class PostOffice {
    static final class Parcel {
        Parcel next;
        int weight;
        int hops;
    }

    static final class Tray {
        private Parcel first;
        private Parcel last;

        boolean isEmpty() { return first == null; }

        void put(Parcel parcel) {
            parcel.next = null;
            if (isEmpty()) {
                first = parcel;
            } else {
                last.next = parcel;
            }
            last = parcel;
        }

        Parcel take() {
            Parcel parcel = first;
            first = parcel.next;
            return parcel;
        }
    }

    abstract static class Station {
        final Tray tray = new Tray();
        Station left;
        Station right;
        Station lower;
        int handled;

        // Gives the station to which the parcel goes.
        abstract Station handle(Parcel parcel);

        boolean isReady() { return !tray.isEmpty(); }

        final Station work() {
            Parcel parcel = tray.take();
            parcel.hops++;
            handled++;
            Station receiver = handle(parcel);
            receiver.tray.put(parcel);
            return receiver;
        }
    }

    static final class Scales extends Station {
        Station handle(Parcel parcel) { return parcel.weight % 3 == 0 ? left : right; }
    }

    static final class Packer extends Station {
        Station handle(Parcel parcel) {
            parcel.weight = parcel.weight * 5 + 1 & 0xfff;
            return left;
        }
    }

    static final class Junction extends Station {
        private boolean turnsLeft;

        Station handle(Parcel parcel) {
            turnsLeft = !turnsLeft;
            return turnsLeft ? left : right;
        }
    }

    static final class Depot extends Station {
        private int idle;

        @Override
        boolean isReady() { return super.isReady() && ++idle % 2 == 0; }

        Station handle(Parcel parcel) {
            parcel.weight ^= parcel.hops & 63;
            return right;
        }
    }

    public static void main(String[] args) {
        Station[] stations = new Station[12];
        for (int i = 0; i < stations.length; i++) {
            stations[i] = i % 4 == 0 ? new Scales() : i % 4 == 1 ? new Packer() : i % 4 == 2 ? new Junction() : new Depot();
            for (int count = 0; count < 2; count++) {
                Parcel parcel = new Parcel();
                parcel.weight = 7 * i + count;
                stations[i].tray.put(parcel);
            }
        }
        for (int i = 0; i < stations.length; i++) {
            stations[i].left = stations[(i * 5 + 1) % stations.length];
            stations[i].right = stations[(i + 7) % stations.length];
            stations[i].lower = stations[(i + 1) % stations.length];
        }
        Station current = stations[0];
        for (int turn = 0; turn < 6_000_000; turn++) {
            if (current.isReady()) {
                Station receiver = current.work();
                current = turn % 3 == 0 ? current.lower : receiver;
            } else {
                current = current.lower;
            }
        }
        long hash = 0;
        for (Station station : stations) {
            hash = hash * 31 + station.handled;
        }
        System.out.println("handled " + hash);
    }
}
