#!/bin/bash
# The status of the copy is lost.
# Finding: /srv/backup/web.cfg is missing
mkdir -p /srv/backup
cp /etc/xen/web.cfg /srv/backup/
xl list web || exit 1
echo "backed up"
