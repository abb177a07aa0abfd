#!/bin/bash
# Tries again.
for _ in 1 2 3; do
    xl create -q /etc/xen/mail.cfg && exit
    sleep 5
done
exit 1
