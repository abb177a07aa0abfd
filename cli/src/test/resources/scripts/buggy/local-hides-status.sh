#!/bin/bash
# The status is that of local.
# Finding: guest mail is missing
set -e
start() {
    # shellcheck disable=SC2155
    local said=$(xl create /etc/xen/mail.cfg 2>&1)
    echo "$said"
}
start
