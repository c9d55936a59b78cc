# Installs Debian packages for the scripts beside this one.

install_packages() {
    local sudo=()
    [ "$(id -u)" = 0 ] || sudo=(sudo --non-interactive)
    "${sudo[@]}" apt-get update -qq &&
        "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes --no-install-recommends "$@" >/dev/null
}

# need COMMAND PACKAGE
need() {
    command -v "$1" >/dev/null || install_packages "$2"
}
