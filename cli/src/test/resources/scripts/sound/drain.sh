#!/bin/bash
# Moves what it can, each guest with its config.
set -o pipefail
guests=$(xl list | awk 'NR > 2 { print $1 }') || exit 1
status=0
for guest in $guests; do
    if ! scp -q "/etc/xen/$guest.cfg" peer:/etc/xen/; then
        status=1
    elif ! xl migrate "$guest" peer; then
        # shellcheck disable=SC2029
        ssh peer rm "/etc/xen/$guest.cfg"
        status=1
    fi
done
exit $status
