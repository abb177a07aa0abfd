#!/bin/sh
# Tests a script against a create that fails. Run it with xlsim's xl first on the PATH.
set -eu
examples=$(dirname "$0")
XL_STATE_DIR=$(mktemp -d)
export XL_STATE_DIR
trap 'rm -rf "$XL_STATE_DIR"' EXIT

# The script under test: it tries three times to start a guest.
start_guest() {
    for attempt in 1 2 3; do
        xl create -q "$1" && return 0
        echo "attempt $attempt failed" >&2
    done
    return 1
}

# Two failures of the network script are survived.
xl fault add nic-attach --times 2
start_guest "$examples/web.cfg"
xl list web
xl destroy web

# A disk that never attaches is reported, and leaves nothing behind.
free=$(xl info free_memory)
xl fault add disk-attach --times always
if start_guest "$examples/web.cfg"; then
    echo "start_guest hid the failure" >&2
    exit 1
fi
test "$(xl info free_memory)" = "$free"
echo "start_guest copes with both failures."
