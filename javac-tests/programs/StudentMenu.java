// A first-year menu loop over a Scanner, with a class hierarchy and input validation.
import java.text.DecimalFormat;
import java.util.ArrayList;
import java.util.InputMismatchException;
import java.util.Scanner;

abstract class Person implements Comparable<Person>, Cloneable {
    protected String name;

    protected Person(String name) {
        this.name = name;
    }

    abstract double score();

    public int compareTo(Person o) {
        return Double.compare(o.score(), score());
    }

    @Override
    public String toString() {
        return getClass().getName() + "[" + name + "]";
    }

    @Override
    protected Person clone() throws CloneNotSupportedException {
        return (Person) super.clone();
    }
}

class Student extends Person {
    private float[] marks;

    Student(String name, float... marks) {
        super(name);
        this.marks = marks;
    }

    double score() {
        float sum = 0;
        for (float m : marks) sum += m;
        return sum / marks.length;
    }

    public String toString() {
        return super.toString() + " " + new DecimalFormat("#0.0#").format(score());
    }
}

public class StudentMenu {
    public static void main(String[] args) throws CloneNotSupportedException {
        Scanner sc = new Scanner(System.in);
        ArrayList<Person> people = new ArrayList<Person>();
        char choice;
        menu:
        do {
            System.out.print("> ");
            choice = sc.next().toUpperCase().charAt(0);
            switch (choice) {
                case 'A':
                    sc.nextLine();
                    String name = sc.nextLine().trim();
                    try {
                        people.add(new Student(name, sc.nextFloat(), sc.nextInt()));
                    } catch (InputMismatchException e) {
                        System.out.println("not a number: " + sc.nextLine());
                        continue menu;
                    }
                case 'L':
                    people.sort(null);
                    System.out.println(people);
                    break;
                case 'C':
                    people.add(people.get(0).clone());
                    break;
                default:
                    System.out.println("bye");
            }
        } while (choice != 'Q');
        sc.close();
    }
}
