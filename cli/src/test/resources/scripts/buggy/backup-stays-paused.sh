#!/bin/bash
# A failed copy ends the script while the guest is paused.
# Finding: guest web is paused
set -e
mkdir -p /srv/backup
xl pause web
cp /etc/xen/web.cfg /srv/backup/
xl unpause web
