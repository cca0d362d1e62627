# What .ci/run and .ci/sweep have in common. Source it from the course's folder.

scratch=$(mktemp -d)
report=()
export OPENBLAS_NUM_THREADS=1 # each core has a job, so more threads only get in the way

finish() {
    printf '\nminutes  stage\n'
    printf '%s\n' "${report[@]}"
    printf '%7s  in all\n' "$(minutes $SECONDS)"
    rm -rf "$scratch"
}
trap finish EXIT

minutes() {
    echo "$(($1 / 60)).$(($1 % 60 / 6))"
}

# stage NAME COMMAND...: run the command, and note how long it took.
stage() {
    local name=$1 began=$SECONDS
    shift
    printf '\n== %s\n' "$name"
    "$@"
    report+=("$(printf '%7s  %s' "$(minutes $((SECONDS - began)))" "$name")")
}

# skip NAME REASON
skip() {
    printf '\n== SKIPPED: %s. %s\n' "$1" "$2"
    report+=("skipped  $1. $2")
}

# together FIRST SECOND: run two functions, a core each. Fail if either does.
together() {
    local first second status=0
    "$1" &
    first=$!
    "$2" &
    second=$!
    wait $first || status=$?
    wait $second || status=$?
    return $status
}

# Print the path of the newest Python here, or nothing if `python` is as new as any.
newer_python() {
    local describe='import sys; print(sys.version_info.minor, sys.executable)'
    local ours minor path
    ours=$(python -c 'import sys; print(sys.version_info.minor)')
    read -r minor path < <(
        for candidate in python $(compgen -c python3. | grep -xE 'python3\.[0-9]+') \
            "${PYENV_ROOT:-$HOME/.pyenv}"/versions/3.*/bin/python; do
            "$candidate" -c "$describe" 2> /dev/null || true
        done | sort -n | tail -n 1
    )
    if [ "$minor" -gt "$ours" ]; then
        echo "$path"
    fi
}
newer=$(newer_python)

install_course() {
    python start.py test --version
}

# The newer Python gets a copy of the last commit, with a .venv of its own.
install_for_newer_python() {
    if [ -n "$newer" ]; then
        git clone --quiet . "$scratch/newer"
        "$newer" "$scratch/newer/start.py" test --version
    fi
}

install_tools() {
    .venv/bin/python -m pip install --quiet -r requirements-dev.txt
}

install_browser() {
    local missing=()
    command -v "${CHROMIUM:-chromium}" > /dev/null || missing+=(chromium)
    command -v npm > /dev/null || missing+=(npm)
    if [ ${#missing[@]} -gt 0 ]; then
        apt-get update -qq
        apt-get install -y -qq "${missing[@]}" > /dev/null
    fi
}

# The tests use the folders that PYODIDE and SITE name, so each is made only once.
pyodide_given=${PYODIDE:-}
export PYODIDE=${PYODIDE:-$scratch/pyodide} SITE=$scratch/host/course
build_site() {
    if [ -z "$pyodide_given" ]; then
        PYTHONPATH=tools .venv/bin/python tests/system/fetching.py "$PYODIDE"
    fi
    .venv/bin/python tools/build_site.py "$SITE" --pyodide "$PYODIDE"
}

# system_tests MARKS [OPTION...]: two at a time. Those that share an install form a group.
system_tests() {
    .venv/bin/pytest tests/system -n2 --dist loadgroup -ra --durations=10 -m "$@"
}
