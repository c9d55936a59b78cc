/** Every sequenced collection, and its reversed view, under the same operations. */
void main() {
    List<Supplier<SequencedCollection<Integer>>> makers = List.of(ArrayList::new, LinkedList::new, ArrayDeque::new,
            Vector::new, LinkedHashSet::new, TreeSet::new, CopyOnWriteArrayList::new, ConcurrentLinkedDeque::new,
            LinkedBlockingDeque::new, ConcurrentSkipListSet::new);
    for (var maker : makers) {
        exercise(maker.get());
        exercise(maker.get().reversed());
        exercise(maker.get().reversed().reversed());
    }
    exercise(Collections.unmodifiableSequencedCollection(new ArrayList<>(List.of(1, 2))).reversed());
    exercise(List.of(1, 2, 3).reversed());
    exercise(Arrays.asList(1, 2, 3).reversed());
    exercise(Collections.newSequencedSetFromMap(new LinkedHashMap<>()));
    List<Supplier<SequencedMap<String, Integer>>> maps = List.of(LinkedHashMap::new, TreeMap::new,
            ConcurrentSkipListMap::new, () -> new LinkedHashMap<>(4, 1, true));
    for (var maker : maps) {
        exercise(maker.get());
        exercise(maker.get().reversed());
    }
    List<Integer> list = new ArrayList<>(List.of(5, 1, 4, 2, 3));
    List<Integer> back = list.reversed();
    back.subList(1, 3).clear();
    back.add(1, 9);
    back.addAll(List.of(7, 8));
    IO.println(list + " " + back.indexOf(9) + " " + back.listIterator(2).previous() + " " + back.hashCode());
    back.sort(null);
    IO.println(list + " " + Arrays.toString(back.toArray(new Integer[0])) + back.stream().toList());
}

void exercise(SequencedCollection<Integer> items) {
    attempt(items::getFirst);
    attempt(items::removeLast);
    attempt(() -> items.addAll(List.of(3, 1, 2)));
    attempt(() -> { items.addFirst(2); return items; });
    attempt(() -> { items.addLast(3); return items; });
    attempt(() -> items.getFirst() + "/" + items.getLast());
    attempt(items::removeFirst);
    attempt(() -> items.remove(1));
    IO.println(items + " " + items.reversed());
}

void exercise(SequencedMap<String, Integer> map) {
    attempt(map::firstEntry);
    for (String key : List.of("b", "c", "a", "d")) {
        map.put(key, key.charAt(0) - 'a');
    }
    attempt(() -> map.get("c"));
    attempt(() -> map.putFirst("a", 7));
    attempt(() -> map.putLast("b", 8));
    attempt(() -> map.lastEntry().setValue(0));
    attempt(() -> map.sequencedKeySet().reversed());
    attempt(() -> map.sequencedValues().getLast());
    attempt(() -> map.sequencedEntrySet().reversed().removeFirst());
    attempt(map::pollFirstEntry);
    IO.println(map + " " + Collections.unmodifiableSequencedMap(map).reversed());
}

void attempt(Supplier<Object> action) {
    try {
        IO.print(action.get() + " ");
    } catch (RuntimeException failure) {
        IO.print(failure.getClass().getSimpleName() + " ");
    }
}
