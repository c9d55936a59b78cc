// The stream exercises of every interview list.
import java.util.*;
import java.util.function.*;
import java.util.stream.*;

public class EmployeeReports {
    record Employee(String name, String dept, int age, double salary, List<String> skills) {
        Employee {
            if (age < 0) throw new IllegalArgumentException("age");
            skills = List.copyOf(skills);
        }

        Employee(String name, String dept, int age, double salary, String... skills) {
            this(name, dept, age, salary, Arrays.asList(skills));
        }
    }

    static <T> Predicate<T> distinctBy(Function<? super T, ?> key) {
        Set<Object> seen = new HashSet<>();
        return t -> seen.add(key.apply(t));
    }

    public static void main(String[] args) {
        List<Employee> staff =
                Arrays.asList(
                        new Employee("Ann", "IT", 31, 5200.5, "java", "sql"),
                        new Employee("Bo", "HR", 45, 3900),
                        new Employee("Cy", "IT", 27, 4100.25, "java", "go"),
                        new Employee("Di", "Ops", 45, 4700, "sql"));
        System.out.println(
                staff.stream()
                        .collect(
                                Collectors.groupingBy(
                                        Employee::dept,
                                        Collectors.averagingDouble(Employee::salary))));
        Map<String, Optional<Employee>> top =
                staff.stream()
                        .collect(
                                Collectors.groupingBy(
                                        e -> e.dept,
                                        TreeMap::new,
                                        Collectors.maxBy(
                                                Comparator.comparingDouble(Employee::salary))));
        top.forEach((k, v) -> System.out.println(k + " " + v.get()));
        Map<String, Long> skills =
                staff.stream()
                        .map(Employee::skills)
                        .flatMap(Collection::stream)
                        .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));
        System.out.println(
                skills.entrySet().stream()
                        .sorted(
                                Map.Entry.<String, Long>comparingByValue()
                                        .reversed()
                                        .thenComparing(Map.Entry.comparingByKey()))
                        .collect(
                                Collectors.toMap(
                                        Map.Entry::getKey,
                                        Map.Entry::getValue,
                                        (a, b) -> a,
                                        LinkedHashMap::new))
                        .toString());
        System.out.println(
                staff.stream()
                        .filter(distinctBy(Employee::age))
                        .sorted(Comparator.comparing(Employee::age, Comparator.reverseOrder()))
                        .map(Employee::name)
                        .collect(Collectors.joining(", ")));
        System.out.println(
                staff.stream()
                        .collect(
                                Collectors.partitioningBy(
                                        e -> e.age() > 30,
                                        Collectors.groupingBy(
                                                Employee::dept,
                                                Collectors.mapping(
                                                        Employee::name,
                                                        Collectors.toCollection(TreeSet::new))))));
        System.out.println(
                "swiss"
                                .chars()
                                .mapToObj(c -> (char) c)
                                .collect(
                                        Collectors.groupingBy(
                                                c -> c, LinkedHashMap::new, Collectors.counting()))
                                .entrySet()
                                .stream()
                                .filter(e -> e.getValue() == 1L)
                                .map(Map.Entry::getKey)
                                .findFirst()
                                .orElseThrow());
        System.out.println(
                Stream.iterate(new int[] {0, 1}, f -> new int[] {f[1], f[0] + f[1]})
                        .limit(9)
                        .map(f -> f[0])
                        .collect(StringBuilder::new, StringBuilder::append, StringBuilder::append)
                        .reverse());
    }
}
