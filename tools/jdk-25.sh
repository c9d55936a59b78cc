# Finds a JDK 25 for the scripts beside this one: JAVA_HOME, the `java` on the path, or one in /usr/lib/jvm.

find_jdk_25() {
    local on_path home
    on_path=$(readlink -f "$(command -v java)" 2>/dev/null) || true
    for home in "${JAVA_HOME:-}" "${on_path%/bin/java}" /usr/lib/jvm/*; do
        if [ -x "$home/bin/javac" ] && grep -qsE '^JAVA_VERSION="25[."]' "$home/release"; then
            echo "$home"
            return
        fi
    done
    return 1
}

# Puts it first on the path. Without one the script says so and ends, with the status given or else with success.
use_jdk_25() {
    local home
    if ! home=$(find_jdk_25); then
        echo "$0: not run, since no JDK 25 is installed" >&2
        exit "${1:-0}"
    fi
    export JAVA_HOME=$home PATH=$home/bin:$PATH
}
