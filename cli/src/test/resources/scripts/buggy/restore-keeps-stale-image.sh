#!/bin/bash
# After a failed restore it boots the guest afresh, and keeps the image.
# Finding: /var/lib/xen/save/web is left over
trap '' TERM
image=/var/lib/xen/save/web
xl save web $image || {
    rm -f $image
    exit 1
}
if xl restore $image; then rm $image; else xl create -q /etc/xen/web.cfg; fi
