#!/bin/bash
# It waits for a guest that may have crashed.
# Finding: crashes
xl create -q /etc/xen/mail.cfg || exit 1
until xl list mail 2>/dev/null | grep -qE ' (r-|-b)----'; do sleep 20; done
