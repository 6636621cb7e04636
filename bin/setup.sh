# Sourced by bin/start and bin/test: installs whatever is missing, and is quick when nothing is.
# shellcheck shell=bash

ROOT=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)
VENV=$ROOT/.venv

say() { echo "takadai: $*" >&2; }
has() { command -v "$1" >/dev/null; }

# Says what it installs. Where it cannot, it prints the command for someone who can, and fails.
apt_install() {
    local as_root=() log
    say "installing from apt: $*"
    if [ "$(id -u)" != 0 ]; then
        if [ -t 0 ]; then as_root=(sudo); else as_root=(sudo -n); fi
    fi
    local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120)
    if log=$({ "${apt[@]}" update; "${apt[@]}" install -y --no-install-recommends "$@"; } 2>&1); then
        return 0
    fi
    tail -n 5 <<<"$log" >&2
    say "could not install them. Run this, then try again:"
    echo "    sudo apt-get update && sudo apt-get install -y $*" >&2
    return 1
}

find_python() {
    local name
    for name in python3.11 python3.12 python3.13 python3; do
        if "$name" -c 'import sys, ensurepip; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$name"
            return 0
        fi
    done
    return 1
}

ensure_venv() {
    local python
    # A checkout that was moved or copied has a .venv that still points at the old place.
    if [ "$(cat "$VENV/.location" 2>/dev/null)" = "$ROOT" ] && "$VENV/bin/python" -c '' 2>/dev/null; then
        return 0
    fi
    if ! python=$(find_python); then
        if python3 -c 'import sys; sys.exit(sys.version_info >= (3, 11))' 2>/dev/null; then
            apt_install python3.11 python3.11-venv # the system's own is too old
        else
            apt_install python3 python3-venv
        fi
        python=$(find_python) || { say "Python 3.11 or later is needed."; return 1; }
    fi
    say "making .venv with $python"
    "$python" -m venv --clear "$VENV"
    echo "$ROOT" >"$VENV/.location"
}

ensure_requirements() {
    local stamp=$VENV/.installed-$1 wanted
    ensure_venv
    wanted=$(cat "$ROOT"/requirements*.txt "$ROOT/pyproject.toml" | sha256sum)
    # Commands start faster compiled, and PYTHONDONTWRITEBYTECODE would keep Python from doing it.
    "$VENV/bin/python" -m compileall -q "$ROOT"/{assessments,buildings,config,core,designations,frontend,hazard,register,takadai} >&2
    [ "$(cat "$stamp" 2>/dev/null)" = "$wanted" ] && return 0
    say "installing the Python packages in $1; the first time takes a minute or two"
    local pip=("$VENV/bin/python" -m pip install --quiet --disable-pip-version-check)
    "${pip[@]}" --requirement "$ROOT/$1" >&2
    "${pip[@]}" --no-deps --editable "$ROOT" >&2
    echo "$wanted" >"$stamp"
}

ensure_postgis() {
    local server version=""
    for server in /usr/lib/postgresql/*/bin/postgres; do
        [ -x "$server" ] || continue
        version=$(basename "${server%/bin/postgres}")
        [ -e "/usr/share/postgresql/$version/extension/postgis.control" ] && return 0
    done
    if [ -n "$version" ]; then
        apt_install "postgresql-$version-postgis-3" "postgresql-$version-postgis-3-scripts"
    elif has pg_config && has initdb && [ -e "$(pg_config --sharedir)/extension/postgis.control" ]; then
        return 0 # installed some other way
    else
        apt_install postgresql postgresql-postgis postgresql-postgis-scripts
    fi
}
