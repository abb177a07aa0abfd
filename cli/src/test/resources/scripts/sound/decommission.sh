#!/bin/bash
# Removes a guest's things only once it is gone.
set -e
timeout 300 xl shutdown -w -F db || xl destroy db
rm /etc/xen/auto/db.cfg
lvremove -f vg0/db
rm /etc/xen/db.cfg
