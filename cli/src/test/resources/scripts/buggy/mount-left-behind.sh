#!/bin/bash
# A failed copy leaves the volume mounted.
# Finding: mount
set -e
xl list mail >/dev/null 2>&1 && exit 1
mkdir -p /mnt/mail
mount /dev/vg0/mail /mnt/mail
cp /etc/xen/mail.cfg /mnt/mail/
umount /mnt/mail
