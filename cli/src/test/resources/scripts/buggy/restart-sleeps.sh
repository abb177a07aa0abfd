#!/bin/bash
# Ten seconds are not enough for every guest.
# Finding: takes 30s
set -e
trap '' TERM
xl shutdown web
sleep 10
xl create -q /etc/xen/web.cfg
