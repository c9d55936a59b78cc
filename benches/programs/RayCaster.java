// Stresses short-lived objects and field-based floating-point code: rays against spheres, with immutable vectors.
public class RayCaster {
    record Vector(double x, double y, double z) {
        Vector plus(Vector other) { return new Vector(x + other.x, y + other.y, z + other.z); }
        Vector minus(Vector other) { return new Vector(x - other.x, y - other.y, z - other.z); }
        Vector times(double factor) { return new Vector(x * factor, y * factor, z * factor); }
        double dot(Vector other) { return x * other.x + y * other.y + z * other.z; }
        Vector unit() { return times(1 / Math.sqrt(dot(this))); }
    }

    record Ray(Vector origin, Vector direction) {
        Vector at(double distance) { return origin.plus(direction.times(distance)); }
    }

    interface Shape {
        // Negative for a miss.
        double distance(Ray ray);

        Vector normal(Vector point);
    }

    record Sphere(Vector centre, double radius) implements Shape {
        public double distance(Ray ray) {
            Vector offset = centre.minus(ray.origin());
            double along = offset.dot(ray.direction());
            double inside = radius * radius - offset.dot(offset) + along * along;
            return inside < 0 ? -1 : along - Math.sqrt(inside);
        }

        public Vector normal(Vector point) { return point.minus(centre).unit(); }
    }

    record Floor(double height) implements Shape {
        public double distance(Ray ray) {
            return ray.direction().y() < 0 ? (height - ray.origin().y()) / ray.direction().y() : -1;
        }

        public Vector normal(Vector point) { return new Vector(0, 1, 0); }
    }

    static final Vector SUN = new Vector(1, 2, -1).unit();

    static double brightness(Shape[] scene, Ray ray, int bounces) {
        Shape nearest = null;
        double least = Double.MAX_VALUE;
        for (Shape shape : scene) {
            double distance = shape.distance(ray);
            if (distance > 1e-6 && distance < least) {
                nearest = shape;
                least = distance;
            }
        }
        if (nearest == null) {
            return 0.2;
        }
        Vector point = ray.at(least);
        Vector normal = nearest.normal(point);
        double direct = Math.max(0, normal.dot(SUN));
        if (bounces == 0) {
            return direct;
        }
        Vector mirrored = ray.direction().minus(normal.times(2 * normal.dot(ray.direction())));
        return 0.6 * direct + 0.4 * brightness(scene, new Ray(point, mirrored), bounces - 1);
    }

    public static void main(String[] args) {
        Shape[] scene = new Shape[9];
        scene[0] = new Floor(-1);
        for (int i = 1; i < scene.length; i++) {
            scene[i] = new Sphere(new Vector(i % 4 * 1.5 - 2.2, i / 4 * 1.2 - 0.4, 5 + i % 3), 0.6);
        }
        final int size = 520;
        Vector eye = new Vector(0, 0.5, 0);
        long hash = 0;
        for (int row = 0; row < size; row++) {
            for (int column = 0; column < size; column++) {
                Vector direction = new Vector(column - size / 2, size / 2 - row, size).unit();
                hash = hash * 31 + (int) (255 * brightness(scene, new Ray(eye, direction), 3));
            }
        }
        System.out.println("picture " + hash);
    }
}
